import { ownClaims } from "@/lib/apps/claims";
import type { Account, KoaContextWithOIDC } from "oidc-provider";
import { currentRequest } from "./request";

/** The claims are the decision's attributes, in the words of OpenID Connect. */
export async function findAccount(_: KoaContextWithOIDC, id: string): Promise<Account> {
  return {
    accountId: id,
    claims(_, scope) {
      const { app, attributes } = currentRequest();
      if (!app || attributes?.id !== id) throw new Error("Claims were asked for of someone who was not admitted.");
      const { email, name, givenName, familyName, username, teamIds, groups } = attributes;
      return {
        // An app's own claim of the same name goes before these.
        ...(givenName && { given_name: givenName }),
        ...(familyName && { family_name: familyName }),
        ...ownClaims(app.claims, groups),
        sub: id,
        email,
        email_verified: true,
        name,
        preferred_username: username,
        teams: teamIds,
        ...((app.hasGroups || scope.split(" ").includes("groups")) && { groups }),
      };
    },
  };
}
