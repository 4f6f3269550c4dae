import type { RefusalFacts } from "@/lib/platform/outcome";

/** Why a key was refused, for the API and for a proxy. Programs are told in English. */
export const KEY_WORDS = {
  "key-unknown": "Send a valid API key in the header: Authorization: Bearer sp_…",
  "api-key-expired": "This API key has expired.",
  "key-suspended":
    "This API key is suspended, because the admin who made it no longer has that role, or their account was reset. An admin can adopt or rotate it.",
  "address-not-allowed": ({ item }: RefusalFacts) =>
    `Your address (${item}) is not on this service account's allowlist.`,
  "scope-missing": ({ item }: RefusalFacts) => `This API key lacks the scope "${item}".`,
};
