import type { Budget } from "../budget.js";

/**
 * Pays for looking for one string in another. At worst, each place at which the first byte matches costs the whole
 * length of what is looked for.
 */
export function spendOnSearch(text: string, wanted: string, budget: Budget): void {
  const places = Math.max(0, text.length - wanted.length + 1);
  budget.spend(1 + (places * Math.max(1, wanted.length / 2) + wanted.length) / 16);
}
