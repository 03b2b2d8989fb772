import { keyOf } from "../record/plan/outline.ts";
import { UsageError } from "../support/errors.ts";

/** As lists and WhySpec show it: 2, 2., #2 or H2. */
const NUMBER = /^[#H]?(\d+)[.)]?$/i;

/**
 * The place in `texts` of the one that is named by its number, its words, or the only words like these.
 * `needsCertainty` tells those for which a part of their words could as well be meant as something new.
 */
export function pick(
  texts: readonly string[],
  typed: string,
  noun: string,
  needsCertainty: (at: number) => boolean = () => false,
): number | undefined {
  const numbered = texts.map((text, at) => `${at + 1}. ${text}`);
  const number = Number(NUMBER.exec(typed)?.[1]);
  const exact = (all: readonly string[]): number => all.findIndex((text) => keyOf(text) === keyOf(typed));
  const spelled = /^\d+$/.test(typed) ? undefined : [exact(texts), exact(numbered)].find((at) => at >= 0);
  if (spelled !== undefined) return spelled;
  if (!Number.isNaN(number)) {
    if (texts[number - 1] !== undefined) return number - 1;
    throw new UsageError(
      `there is no ${noun} ${typed}`,
      texts.length > 0 ? `there are: ${numbered.join(" ")}` : "give its words instead",
    );
  }
  const spaced = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim()} `;
  const like = [...texts.keys()].filter((at) => spaced(texts[at] ?? "").includes(spaced(typed)));
  const [only] = like;
  if (only === undefined || (like.length === 1 && !needsCertainty(only))) return only;
  if (like.length === 1)
    throw new UsageError(
      `'${typed}' is only a part of ${noun} ${numbered[only]}`,
      `give ${only + 1} to change that one, or more words for a new one`,
    );
  throw new UsageError(
    `more than one ${noun} holds '${typed}'`,
    `give its number: ${like.map((at) => numbered[at]).join(" ")}`,
  );
}
