export type Child = Node | string | false | null | undefined;

/** Strings become text nodes, and nothing on the page is ever parsed as HTML. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export function span(className: string, ...children: Child[]): HTMLElement {
  return el("span", { class: className }, ...children);
}

export function number(count: number): string {
  return count.toLocaleString("en");
}

export function amount(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${number(count)} ${count === 1 ? singular : plural}`;
}

/** Its body is built when it is first opened. */
export function fold(heading: Child[], body: () => Child[]): HTMLElement {
  const details = el("details", { class: "fold" }, el("summary", {}, ...heading));
  details.addEventListener("toggle", () => details.append(el("div", { class: "body" }, ...body())), { once: true });
  return details;
}

const PAGE = 50;

/** Draws some items, and more on request, so that a long list costs no more than a short one. */
export function paged<Item>(items: readonly Item[], draw: (item: Item) => HTMLElement): HTMLElement {
  const list = el("div");
  const more = el("button", { class: "more", type: "button" });
  let shown = 0;
  const grow = (): HTMLElement[] => {
    const drawn = items.slice(shown, shown + PAGE).map(draw);
    list.append(...drawn);
    shown += drawn.length;
    more.textContent = `Show more (${number(items.length - shown)} left)`;
    more.hidden = shown === items.length;
    return drawn;
  };
  more.addEventListener("click", () => grow()[0]?.querySelector<HTMLElement>("summary, [tabindex]")?.focus());
  grow();
  return el("div", {}, list, more);
}
