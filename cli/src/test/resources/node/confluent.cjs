// confluent.cjs write|read URL TOPIC FILE: turns each line of the file from JSON to a record in hex, or back, with Confluent's client.
// It writes every second record with its schema's GUID in a header, which follows on the same line.
const confluent = require("@confluentinc/schemaregistry");

const { AvroDeserializer, AvroSerializer, HeaderSchemaIdSerializer, SchemaRegistryClient, SerdeType } = confluent;
const [mode, url, topic, file] = process.argv.slice(2);
const client = new SchemaRegistryClient({
  baseURLs: [url],
  basicAuthCredentials: { credentialsSource: "USER_INFO", userInfo: "fleet:sesame" },
});

// A sender's own schema, which has only the readings that its robots make.
const number = (name) => ({ name, type: ["null", "double"], default: null });
const names = ["time_s", "speed_mps", "yaw_rate_radps", "fix_x_m", "fix_y_m", "fix_yaw_rad"];
const fields = [{ name: "tags", type: { type: "array", items: "string" }, default: ["a"] }, ...names.map(number)];

async function main() {
  const lines = require("node:fs").readFileSync(file, "utf8").trim().split("\n");
  if (mode === "write") {
    await client.register(`${topic}-value`, { schema: JSON.stringify({ type: "record", name: "Mine", fields }) });
    const serializers = [undefined, HeaderSchemaIdSerializer].map(
      (schemaIdSerializer) => new AvroSerializer(client, SerdeType.VALUE, { useLatestVersion: true, schemaIdSerializer }),
    );
    for (const [i, line] of lines.entries()) {
      const headers = {};
      const value = await serializers[i % 2].serialize(topic, JSON.parse(line), headers);
      console.log(value.toString("hex"), ...Object.entries(headers).flatMap(([key, id]) => [key, id.toString("hex")]));
    }
  } else {
    const deserializer = new AvroDeserializer(client, SerdeType.VALUE, {});
    for (const line of lines) {
      console.log(JSON.stringify(await deserializer.deserialize(topic, Buffer.from(line, "hex"))));
    }
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
