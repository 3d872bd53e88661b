// Writes the recordings beside this file, so that the readers are tested on what other writers produce.
// It needs bzip2, lz4 and zstd, and from npm: @mcap/core and @foxglove/{rosmsg-msgs-common,rosmsg-serialization,rosmsg2-serialization}.
const fs = require("node:fs");
const { execFileSync } = require("node:child_process");
const { McapWriter, TempBuffer } = require("@mcap/core");
const definitions = require("@foxglove/rosmsg-msgs-common");
const ros1 = require("@foxglove/rosmsg-serialization");
const ros2 = require("@foxglove/rosmsg2-serialization");

const xyz = (x, y, z) => ({ x, y, z });
const turn = (x, y, z, rad) => ({ ...xyz(...[x, y, z].map((axis) => axis * Math.sin(rad / 2))), w: Math.cos(rad / 2) });
const diagonal = (...values) => values.flatMap((value, row) => values.map((_, column) => (row === column ? value : 0)));
const header = (ms, frame_id) => {
  const nanos = (ms % 1000) * 1e6;
  return { seq: 7, stamp: { sec: Math.floor(ms / 1000), nsec: nanos, nanosec: nanos }, frame_id };
};
const link = (parent, child_frame_id, translation, rotation) => ({ header: header(0, parent), child_frame_id, transform: { translation, rotation } });
const pose = { position: xyz(3, 4, 0), orientation: turn(0, 0, 1, 0.5) };
const imu = (ms, accelVariance) => ({
  header: header(ms, "imu"),
  angular_velocity: xyz(0.5, 0.25, -1),
  linear_acceleration: xyz(0, 9.75, 0),
  linear_acceleration_covariance: diagonal(accelVariance, 0, 0),
});
const fix = (ms, status, altitude, variance) => ({
  header: header(ms, "/antenna"),
  status: { status, service: 1 },
  latitude: 46.5,
  longitude: -7.25,
  altitude,
  position_covariance: diagonal(variance, variance, variance),
  position_covariance_type: variance ? 2 : 0,
});

// The recorder's clock runs 5,000 s ahead of the stamps.
const messages = [
  ["/tf_static", "tf2_msgs/TFMessage", 100000, { transforms: [
    link("base_link", "deck", xyz(0, 0, 0.5), turn(0, 0, 1, -Math.PI / 2)),
    link("deck", "imu", xyz(0.25, 0, 0), turn(1, 0, 0, Math.PI / 2)),
    link("base_link", "antenna", xyz(-0.5, 0, 1), turn(0, 0, 1, 0))] }],
  ["/imu", "sensor_msgs/Imu", 100000, imu(100000, 0)],
  ["/imu", "sensor_msgs/Imu", 100100, imu(100100, -1)],
  ["/imu_2", "sensor_msgs/Imu", 100100, imu(100100, 0)],
  ["/fix", "sensor_msgs/NavSatFix", 100200, fix(100200, 0, 600, 4)],
  ["/fix", "sensor_msgs/NavSatFix", 100300, fix(100300, -1, 600, 4)],
  ["/fix", "sensor_msgs/NavSatFix", 100400, fix(100400, 2, NaN, 0)],
  ["/goal_pose", "geometry_msgs/PoseStamped", 100400, { header: header(100400, "map"), pose }],
  ["/chatter", "std_msgs/String", 100400, { data: "x".repeat(300) }],
  ["/mag", "sensor_msgs/MagneticField", 100500, { header: header(0, "imu"), magnetic_field: xyz(2e-5, 0, -4e-5) }],
  ["/amcl_pose", "geometry_msgs/PoseWithCovarianceStamped", 100600,
    { header: header(100050, "map"), pose: { pose, covariance: diagonal(0.25, 0.01, 0, 0, 0, 0) } }],
];
for (let i = 0; i < 12; i++) {
  const ms = 101000 + 100 * i;
  const twist = { twist: { linear: xyz(i, 0, 0), angular: xyz(0, 0, 0.125) } };
  messages.push(["/odom", "nav_msgs/Odometry", ms, { header: header(ms, "odom"), child_frame_id: "base_link", pose: { pose }, twist }]);
}

function withDefaults(all, type, message = {}) {
  const blank = (field) => (field.isArray ? Array(field.arrayLength ?? 0).fill(0) : field.type === "string" ? "" : 0);
  const value = (field) => (field.isComplex && !field.isArray ? withDefaults(all, field.type, message[field.name]) : message[field.name] ?? blank(field));
  return Object.fromEntries(all[type].definitions.map((field) => [field.name, value(field)]));
}

function serialise(type, message, cdr) {
  const all = cdr ? definitions.ros2humble : definitions.ros1;
  return Buffer.from(new (cdr ? ros2 : ros1).MessageWriter([all[type], ...Object.values(all).filter((each) => each !== all[type])]).writeMessage(withDefaults(all, type, message)));
}

const PACKERS = { bz2: ["bzip2"], lz4: ["lz4", "-BD", "-B512"], zstd: ["zstd"] };
const pack = (name, input) => (name in PACKERS ? execFileSync(PACKERS[name][0], [...PACKERS[name].slice(1), "-c"], { input }) : input);
const topics = [...new Map(messages.map(([topic, type]) => [topic, type]))];

async function writeMcap(name, cdr, options) {
  const writable = new TempBuffer();
  const compressChunk = name in PACKERS ? (data) => ({ compression: name, compressedData: pack(name, data) }) : undefined;
  const writer = new McapWriter({ writable, compressChunk, chunkSize: 4000, ...options });
  await writer.start({ profile: cdr ? "ros2" : "ros1", library: "" });
  const ids = {};
  for (const [topic, type] of topics) {
    const schema = { name: cdr ? type.replace("/", "/msg/") : type, encoding: cdr ? "ros2msg" : "ros1msg", data: new Uint8Array() };
    const schemaId = await writer.registerSchema(schema);
    ids[topic] = await writer.registerChannel({ topic, schemaId, messageEncoding: cdr ? "cdr" : "ros1", metadata: new Map() });
  }
  for (const [topic, type, ms, message] of messages) {
    const logTime = BigInt(ms + 5e6) * 1000000n;
    await writer.addMessage({ channelId: ids[topic], sequence: 0, logTime, publishTime: logTime, data: serialise(type, message, cdr) });
  }
  await writer.end();
  fs.writeFileSync(`${__dirname}/${name}.mcap`, writable.get());
}

// npm has no writer of bags, so their records are put together here, around messages that it serialises.
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const sized = (bytes) => Buffer.concat([words(bytes.length), bytes]);
const fields = (named) => Buffer.concat(Object.entries(named).map(([key, value]) => sized(Buffer.concat([Buffer.from(`${key}=`), Buffer.from(value)]))));
const record = (op, named, data) => Buffer.concat([sized(fields({ op: [op], ...named })), sized(data)]);

function writeBag(compression) {
  const connections = topics.map(([topic, type], id) => record(7, { conn: words(id), topic }, fields({ topic, type, md5sum: "*", message_definition: "" })));
  const records = messages.map(([topic, type, ms, message]) => {
    const { sec, nsec } = header(ms + 5e6).stamp;
    return record(2, { conn: words(topics.findIndex(([name]) => name === topic)), time: words(sec, nsec) }, serialise(type, message, false));
  });
  const chunks = [[...connections, ...records.slice(0, 13)], records.slice(13, 18), records.slice(18)]
    .map((part) => Buffer.concat(part))
    .map((plain) => record(5, { compression, size: words(plain.length) }, pack(compression, plain)));
  const start = record(3, { index_pos: words(0, 0), conn_count: words(topics.length), chunk_count: words(3) }, Buffer.alloc(16, " "));
  const end = record(6, { ver: words(1) }, Buffer.alloc(0));
  fs.writeFileSync(`${__dirname}/${compression}.bag`, Buffer.concat([Buffer.from("#ROSBAG V2.0\n"), start, ...chunks, ...connections, end]));
}

["none", "bz2", "lz4"].forEach(writeBag);
["none", "zstd", "lz4"].forEach((name) => writeMcap(name, true, {}));
writeMcap("unchunked", true, { useChunks: false });
writeMcap("ros1", false, {});
