import { active } from "@/lib/accounts/active";
import { hasDirectoryPassword } from "@/lib/accounts/managed";
import { providersOn } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import type { Prisma, User } from "@/lib/platform/generated/client";

// The operator can turn off the passwords that are kept here. That leaves providers, the directory and passkeys.

export async function arePasswordsOn(ctx: Context): Promise<boolean> {
  return (await ctx.db.sitePolicy.count({ where: { passwords: false } })) === 0;
}

/** The accounts that can sign in with no password at all. */
export function withOtherWayIn({ config }: Context): Prisma.UserWhereInput {
  const issuer = config.AUTH_OIDC_ISSUER?.replace(/\/$/, "") ?? "";
  const usable = providersOn(config).map((provider) => ({
    provider,
    ...(provider === "oidc" && { issuer: { in: [issuer, `${issuer}/`] } }),
  }));
  return {
    OR: [
      { passkeys: { some: { signsInAlone: true } } },
      ...usable.map((identity) => ({ identities: { some: identity } })),
    ],
  };
}

/** For as long as that is so, the operators' passwords work whatever the policy says. A directory can be down, and does not count. */
export async function operatorsNeedPasswords(ctx: Context): Promise<boolean> {
  return (await ctx.db.user.count({ where: { operator: true, ...active(ctx), ...withOtherWayIn(ctx) } })) === 0;
}

export async function mayUsePassword(ctx: Context, { operator }: Pick<User, "operator">): Promise<boolean> {
  return (await arePasswordsOn(ctx)) || (operator && (await operatorsNeedPasswords(ctx)));
}

/** Whether a mailed link could give this account a password that works. */
export async function mayResetPassword(ctx: Context, user: User): Promise<boolean> {
  return !hasDirectoryPassword(user) && arePasswordsOn(ctx);
}

/** Whether the sign-in page has a field for one. */
export async function asksForPassword(ctx: Context): Promise<boolean> {
  return Boolean(ctx.config.LDAP_URL) || mayUsePassword(ctx, { operator: true });
}
