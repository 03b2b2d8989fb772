import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of every package that has code in the bundles, as those licences require. */
export function licenceNotices(root, metafile) {
  const folders = Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].map((folder) => notice(join(root, folder))).sort();
  return ["The programs in this folder include the following packages.", ...notices].join(`\n\n${"-".repeat(79)}\n\n`);
}

function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled but names no licence`);
  const credit = `The package ships no licence text.${author ? ` Its author is ${author.name ?? author}.` : ""}`;
  return `${name} ${version} (${license ?? "see below"})\n\n${texts.join("\n\n") || credit}`;
}
