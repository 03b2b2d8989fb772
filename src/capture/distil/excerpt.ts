import type { Sentence } from "./dialogue.ts";

export function textOf(sentences: readonly Sentence[]): string {
  return sentences.map(({ text }) => text).join(" ");
}

/** All of a short message. Of a long one, the sentences of most `worth` that fit in `room`, and always one. */
export function excerpt(sentences: Sentence[], worth: (sentence: Sentence) => number, room: number): Sentence[] {
  if (textOf(sentences).length <= room) return sentences;
  const kept = new Set<Sentence>();
  let left = room;
  const weighed = sentences.map((sentence) => ({ sentence, value: worth(sentence) }));
  for (const { sentence, value } of weighed.sort((a, b) => b.value - a.value)) {
    if (kept.size > 0 && (sentence.text.length > left || value <= 0)) continue;
    kept.add(sentence);
    left -= sentence.text.length;
  }
  return sentences.filter((sentence) => kept.has(sentence));
}

/** As many sentences from the start as fit, and always one. */
export function leading(sentences: Sentence[], room: number): Sentence[] {
  let used = 0;
  const overflow = sentences.findIndex(({ text }, at) => {
    used += text.length;
    return at > 0 && used > room;
  });
  return overflow < 0 ? sentences : sentences.slice(0, overflow);
}

/** The sentences in a row, with a mark wherever something between them is left out. */
export function joinExcerpt(sentences: readonly Sentence[]): string {
  return sentences
    .map((sentence, at) => {
      const skipped = at > 0 && (sentence.previous !== sentences[at - 1] || sentence.afterGap);
      const bullet = sentence.first && sentence.listed ? "- " : "";
      if (at === 0) return bullet + sentence.text;
      return `${skipped ? " […]" : ""}${sentence.block === sentences[at - 1]?.block ? " " : `\n${bullet}`}${sentence.text}`;
    })
    .join("");
}
