// Reads a CWR file from standard input with cwr-parser, which is installed in the
// folder that the argument names, and prints every field that is not empty or zero.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { CWRParser } = await import(pathToFileURL(join(process.argv[2], "node_modules/cwr-parser/dist/index.js")));
// With validation on, the parser refuses SPU records that are correct.
const file = new CWRParser({ validateFields: false }).parseString(readFileSync(0, "latin1"), "export");

const complaints = [...file.statistics.errors, ...file.statistics.warnings];
if (complaints.length > 0) {
  throw new Error(complaints.join("\n"));
}

function print({ recordType, transactionSequenceNumber, recordSequenceNumber, ...fields }) {
  const filled = Object.entries(fields).filter(([, value]) => value && !/^[0:]+$/.test(value));
  const number = recordSequenceNumber === undefined ? "" : ` ${transactionSequenceNumber}.${recordSequenceNumber}`;
  console.log(`${recordType}:${number}`, ...filled.map(([name, value]) => `${name}=${value}`));
}

// A record that the parser could not attach to its work or its party is missing here.
function recordsIn(node) {
  return Object.entries(node).flatMap(([name, child]) => (name === "fields" ? [child] : recordsIn(child)));
}

print(file.hdr.fields);
for (const group of file.groups) {
  print(group.grh.fields);
  for (const { work } of group.transactions) {
    recordsIn(work).sort((a, b) => a.recordSequenceNumber - b.recordSequenceNumber).forEach(print);
  }
  print(group.grt.fields);
}
print(file.trl.fields);
