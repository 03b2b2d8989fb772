import { oneLine } from "../../support/text.ts";

interface Subject {
  level: "error" | "warning" | "notice";
  title: string;
  path: string | null;
  line: number | null;
}

/** A workflow command of GitHub Actions, which shows the message beside that line of a pull request. */
export function annotation({ level, title, path, line }: Subject, message: readonly (string | null)[]): string {
  const properties = Object.entries({ file: path, line, title: `git why: ${title}` }).flatMap(([name, value]) =>
    value === null ? [] : `${name}=${oneLine(`${value}`).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const text = message.flatMap((part) => (part ? oneLine(part).replaceAll("%", "%25") : []));
  return `::${level} ${properties.join(",")}::${text.join("%0A")}\n`;
}
