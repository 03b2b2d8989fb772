import type { Category, Field } from "../store/layout.ts";

export const FIELD_WEIGHTS: Record<Field, number> = { title: 2, body: 1, path: 1, added: 1, removed: 0.25 };
/** These mostly repeat the words of the commits that did the work. */
export const CATEGORY_WEIGHTS: Partial<Record<Category, number>> = { merge: 0.5, bot: 0.7, formatting: 0.7 };
