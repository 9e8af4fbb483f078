/** What people and programs write for a missing number or date. */
export const NULL_WORD: RegExp = /^(n\/?a|n\.a\.|#n\/a|null|nil|none|nan|\\n|-+|\.{1,3}|[?:\u2013\u2014\u2026])$/i;
