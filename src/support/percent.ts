/** "38%" for a share of 0.38, or for 38 of a `whole` of 100. Only none is 0%, and only all is 100%. */
export function percent(part: number, whole: number = 1): string {
  if (part === 0 || part === whole) return part === 0 ? "0%" : "100%";
  const share = Math.round((100 * part) / whole);
  return share === 0 ? "<1%" : `${Math.min(share, 99)}%`;
}
