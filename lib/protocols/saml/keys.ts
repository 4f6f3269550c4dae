import { operatorAddresses } from "@/lib/accounts/active";
import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { releaseSamlKey } from "@/lib/apps/apps";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import { after, before, DAY } from "@/lib/platform/clock";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import type { App, SamlKey } from "@/lib/platform/generated/client";
import { sealJson } from "@/lib/platform/keys/keyring";
import { listed, say } from "@/lib/platform/language/phrase";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { signingKeyOwner } from "@/lib/protocols/oidc/signing-keys";
import { randomUUID } from "node:crypto";

const LIFE_DAYS = 5 * 365;
const WARNING_DAYS = [90, 30, 7];

/** The app's own first, or else the newest. Makes the first key if there is none. */
export async function samlKeys(ctx: Context, app?: Pick<App, "samlKeyId"> | null): Promise<[SamlKey, ...SamlKey[]]> {
  const keys = await ctx.db.samlKey.findMany({ orderBy: { position: "desc" } });
  const own = keys.find(({ id }) => id === app?.samlKeyId) ?? keys[0];
  if (own) return [own, ...keys.filter((key) => key !== own)];
  // Anyone can ask for the metadata, and a crowd must not make a key each.
  await transaction(ctx, async (tx) => {
    await lockKeys(tx);
    if ((await tx.db.samlKey.count()) === 0) await tx.db.samlKey.createMany({ data: await newKey(tx) });
  });
  return samlKeys(ctx, app);
}

/** Each app stays on the key that it has. With `withdraw` every present key goes at once, for when they may have leaked. */
export async function rotateSamlKey(ctx: Context, withdraw: boolean): Promise<Outcome<NotAnOperator, { kid: string }>> {
  const fresh = await newKey(ctx);
  return asOperator(ctx, async (tx) => {
    await lockKeys(tx);
    const last = await tx.db.samlKey.findFirst({ orderBy: { position: "desc" } });
    if (last)
      await tx.db.app.updateMany({
        where: { samlEntityId: { not: null }, samlKeyId: null },
        data: { samlKeyId: last.id },
      });
    await tx.db.samlKey.deleteMany({ where: withdraw ? {} : { id: { not: last?.id }, apps: { none: {} } } });
    await tx.db.samlKey.createMany({ data: fresh });
    await recordEvent(tx, null, "app.signing-key-rotated", { withdraw, saml: true });
    return accepted({ kid: fresh.id });
  });
}

export function moveToNewestKey(ctx: Context, id: string): Promise<Outcome<NotAnOperator | "no-such-app">> {
  return asOperator(ctx, async (tx) => {
    await lockKeys(tx);
    const app = await tx.db.app.findUnique({ where: { id } });
    if (!app?.samlKeyId) return app ? accepted() : refused("no-such-app");
    await tx.db.app.update({ where: { id }, data: { samlKeyId: null } });
    await releaseSamlKey(tx, app);
    await recordEvent(tx, null, "app.saml-key-moved", aboutApp(app));
    return accepted();
  });
}

/** After an outage only the latest warning is sent. */
export async function warnOfSamlExpiry(ctx: Context): Promise<void> {
  const keys = await ctx.db.samlKey.findMany({ orderBy: { position: "desc" } });
  for (const { id, expiresAt, warnings } of keys) {
    const due = WARNING_DAYS.filter((days) => before(expiresAt, days * DAY) <= ctx.clock()).length;
    const where = { samlEntityId: { not: null }, samlKeyId: id === keys[0]?.id ? null : id };
    const apps = due > warnings ? await ctx.db.app.findMany({ where, orderBy: { name: "asc" } }) : [];
    if (apps.length === 0) continue;
    await transaction(ctx, async (tx) => {
      const { count } = await tx.db.samlKey.updateMany({
        where: { id, warnings: { lt: due } },
        data: { warnings: due },
      });
      if (count === 0) return;
      await queueMail(tx, await operatorAddresses(tx), {
        subject: say("mail.saml-expiry.subject"),
        paragraphs: [say("mail.saml-expiry.body", { time: expiresAt, apps: listed(apps.map(({ name }) => name)) })],
        action: { label: say("mail.action.open-console"), url: tx.config.APP_URL + routes.adminApps },
      });
    });
  }
}

async function newKey(ctx: Context): Promise<Omit<SamlKey, "position" | "warnings">> {
  const { X509CertificateGenerator } = await import("@peculiar/x509");
  const algorithm = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
  };
  const keys = await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
  const [id, notBefore, expiresAt] = [randomUUID(), before(ctx.clock(), DAY), after(ctx.clock(), LIFE_DAYS * DAY)];
  const name = [{ CN: [new URL(ctx.config.APP_URL).hostname.slice(0, 64)] }];
  const certificate = await X509CertificateGenerator.createSelfSigned(
    { name, notBefore, notAfter: expiresAt, signingAlgorithm: algorithm, keys },
    crypto,
  );
  const sealedKey = sealJson(ctx.keyring, await crypto.subtle.exportKey("jwk", keys.privateKey), signingKeyOwner(id));
  return { id, sealedKey, certificate: certificate.toString("base64"), expiresAt };
}

async function lockKeys(tx: Transaction): Promise<void> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport saml keys'))`;
}
