import { keyOf } from "../record/plan/outline.ts";
import { UsageError } from "../support/errors.ts";

/** The place in `texts` of the one that is named by its number, its words, or the only words like these. */
export function pick(texts: readonly string[], typed: string, noun: string): number | undefined {
  const numbered = texts.map((text, at) => `${at + 1}. ${text}`);
  if (/^\d+$/.test(typed)) {
    if (texts[Number(typed) - 1] !== undefined) return Number(typed) - 1;
    throw new UsageError(
      `there is no ${noun} ${typed}`,
      texts.length > 0 ? `there are: ${numbered.join(" ")}` : "give its words instead",
    );
  }
  const exact = texts.findIndex((text) => keyOf(text) === keyOf(typed));
  if (exact >= 0) return exact;
  const spaced = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim()} `;
  const like = [...texts.keys()].filter((at) => spaced(texts[at] ?? "").includes(spaced(typed)));
  if (like.length <= 1) return like[0];
  throw new UsageError(
    `more than one ${noun} holds '${typed}'`,
    `give its number: ${like.map((at) => numbered[at]).join(" ")}`,
  );
}
