// vda.cjs FILE: has vda-5050-lib check each line as a visualization message, and prints how many passed.
const { AgvClient, Topic } = require("vda-5050-lib");

const vdaVersion = "2.0.0";
const vehicle = { manufacturer: "acme", serialNumber: "any" };
const transport = { brokerUrl: "mqtt://127.0.0.1" };
const client = new AgvClient(vehicle, { interfaceName: "uagv", vdaVersion, transport });
const lines = require("node:fs").readFileSync(process.argv[2], "utf8").trim().split("\n");
for (const line of lines) {
  client.validateTopicObject(Topic.Visualization, JSON.parse(line), vdaVersion);
}
console.log(`${lines.length} valid`);
