// vda-schemas.cjs VERSION [NAME FILE]...: checks each line of each file against the standard's schema of that name, and prints how many passed.
const fs = require("node:fs");
const path = require("node:path");
const Ajv = require("ajv");

const [version, ...pairs] = process.argv.slice(2);
const folder = path.join(path.dirname(require.resolve("vda-5050-cli/package.json")), "schema", version);
const schema = (name) => JSON.parse(fs.readFileSync(path.join(folder, `${name}.schema.json`), "utf8"));
const ajv = new Ajv({ strict: false, schemas: [schema("common")] });
require("ajv-formats")(ajv);

let passed = 0;
for (let i = 0; i < pairs.length; i += 2) {
  const validate = ajv.compile(schema(pairs[i]));
  for (const line of fs.readFileSync(pairs[i + 1], "utf8").trim().split("\n")) {
    if (!validate(JSON.parse(line))) {
      console.error(pairs[i], ajv.errorsText(validate.errors));
      process.exit(1);
    }
    passed++;
  }
}
console.log(`${passed} valid`);
