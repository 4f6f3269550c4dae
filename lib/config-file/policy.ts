import { words } from "@/lib/platform/text/typed";
import { setSitePolicy, type SiteChoices, siteChoices } from "@/lib/policy/site";
import { orRefuse, type Part, underKeys, underNames } from "./part";
import type { PolicyEntry } from "./schema";

const NAMES = {
  two_factor: "twoFactor",
  grace_days: "graceDays",
  sign_up: "signUp",
  domains: "domains",
  teams_by_operators: "teamsByOperators",
  identity_review: "identityReview",
  passwords: "passwords",
  stay_signed_in: "staySignedIn",
} as const satisfies Record<keyof PolicyEntry, keyof SiteChoices>;

const SITE = { id: "site" };

/** A list of one, which always exists. */
export const policy: Part<PolicyEntry, typeof SITE> = {
  list: async () => [SITE],
  find: async () => SITE,
  nameOf: () => "of the site",

  async entryOf(tx) {
    const choices = await siteChoices(tx);
    return { ...underKeys(NAMES, choices), domains: words(choices.domains) };
  },

  async save(tx, entry) {
    orRefuse(await setSitePolicy(tx, underNames(NAMES, { ...entry, domains: entry.domains?.join(", ") })));
    return { stored: SITE };
  },
};
