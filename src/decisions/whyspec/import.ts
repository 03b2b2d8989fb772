import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { refuseIgnoredRecords } from "../../capture/apply.ts";
import type { Redact } from "../../capture/redact/redactor.ts";
import type { Repo } from "../../git/repo.ts";
import { isPlanName, planFile, planFolder, slugOf } from "../../record/plan/places.ts";
import { parsePlan } from "../../record/plan/plan.ts";
import { messageOf, UserError } from "../../support/errors.ts";
import { placeInside, replaceFile, statIfPresent } from "../../support/files.ts";
import { decodeText, isInCodePage, stripControls } from "../../support/text.ts";
import { linkedWork } from "../commits.ts";
import { exclusively, redactorOf, stage } from "../edit.ts";
import { exportedPlan, isSame, OWN_COPY, originalsFolder, ROOTS, readFolder } from "./folder.ts";
import { whySpecFromPlan } from "./from-plan.ts";
import { CONTEXT_FILE, DOCUMENTS } from "./headings.ts";
import { type Files, planFromWhySpec } from "./to-plan.ts";

export interface Importation {
  imported: { name: string; file: string }[];
  skipped: { name: string; reason: string }[];
  warnings: string[];
}

/** `given` is WhySpec's folder or one change in it, as an absolute path. It is only read. */
export async function importWhySpec(repo: Repo, given: string | undefined): Promise<Importation> {
  const folders = given
    ? changesIn(given)
    : (ROOTS.map((root) => changesIn(join(repo.root, root))).find((it) => it.length > 0) ?? []);
  if (folders.length === 0) {
    throw new UserError(`there is no WhySpec change in ${given ?? ROOTS.map((root) => `${root}/`).join(", ")}`, {
      hint: "name the folder that holds 'changes/', or one change",
    });
  }
  await refuseIgnoredRecords(repo);
  const redact = await redactorOf(repo);
  const done: Importation = { imported: [], skipped: [], warnings: [] };
  return exclusively(repo, async () => {
    for (const folder of folders) {
      // WhySpec makes "a--b" of "a & b", and an export has to find that folder again.
      const own = isPlanName(basename(folder)) ? basename(folder) : slugOf(basename(folder));
      // An archived change may have a namesake that is under way.
      const isSecond = folders.find((other) => basename(other) === basename(folder)) !== folder;
      const name = isSecond ? `${own}-${basename(dirname(folder))}` : own;
      await importChange(repo, name, folder, redact, done.warnings).then(
        () => done.imported.push({ name, file: planFile(name) }),
        (error: unknown) => done.skipped.push({ name: basename(folder), reason: messageOf(error) }),
      );
    }
    if (done.imported.length > 0)
      done.warnings.push(
        ...(await stage(
          repo,
          done.imported.map(({ name }) => planFolder(name)),
        )),
      );
    return done;
  });
}

function isRead(file: string): boolean {
  return Object.hasOwn(DOCUMENTS, file) || CONTEXT_FILE.test(file);
}

function changesIn(folder: string): string[] {
  const namesIn = (place: string): string[] => (statIfPresent(place)?.isDirectory() ? readdirSync(place).sort() : []);
  const isChange = (place: string): boolean => namesIn(place).some(isRead);
  if (isChange(folder)) return [folder];
  return ["", "changes", "debug", "archive"]
    .flatMap((below) => namesIn(join(folder, below)).map((name) => join(folder, below, name)))
    .filter(isChange);
}

async function importChange(
  repo: Repo,
  name: string,
  folder: string,
  redact: Redact,
  warnings: string[],
): Promise<void> {
  if (!isPlanName(name)) throw new UserError("its name cannot be that of a plan");
  if (statIfPresent(placeInside(repo.root, planFolder(name))))
    throw new UserError(`${planFolder(name)} exists already`);
  const read = readFolder(folder, (path) => warnings.push(`${name}/${path} is a link, and is left out`));
  for (const [path, bytes] of read) {
    if (isRead(path) && isInCodePage(bytes))
      throw new UserError(`${path} is not in UTF-8; save it as UTF-8, then import again`);
  }
  const files: Files = new Map([...read].map(([path, bytes]) => [path, withoutSecrets(bytes, redact)]));
  for (const [path, bytes] of files)
    if (bytes !== read.get(path)) warnings.push(`a secret or private path in ${name}/${path} was redacted in the copy`);
  const own = exportedPlan(files);
  const text = own ?? planFromWhySpec(name, files, basename(dirname(folder)) === "archive");
  if (own) {
    const generated = whySpecFromPlan(name, own, await linkedWork(repo, parsePlan(name, own)));
    for (const [path, bytes] of files) if (path === OWN_COPY || isSame(bytes, generated.get(path))) files.delete(path);
  }
  const places = [...files].map(
    ([path, bytes]) => [placeInside(repo.root, `${originalsFolder(name)}/${path}`), bytes] as const,
  );
  for (const [place, bytes] of places) replaceFile(place, bytes);
  replaceFile(placeInside(repo.root, planFile(name)), text);
}

/** The very same bytes unless something had to go. */
function withoutSecrets(bytes: Buffer, redact: Redact): Buffer {
  const text = decodeText(bytes);
  const clean = text.includes("\0") ? undefined : redact(text);
  return clean === undefined || clean === stripControls(text) ? bytes : Buffer.from(clean);
}
