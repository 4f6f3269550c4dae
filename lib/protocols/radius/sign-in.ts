import { announce } from "@/lib/accounts/announce";
import type { Authentication } from "@/lib/accounts/authentication";
import type { Password } from "@/lib/accounts/passwords/guesses";
import { accessTo } from "@/lib/apps/access-facts";
import { consumeRecord, findRecord, saveRecord } from "@/lib/apps/records";
import { noteRefusal, type RefusalKind } from "@/lib/apps/refusals";
import { authenticatorsOf } from "@/lib/factors/totp/authenticators";
import { STANDARD } from "@/lib/factors/totp/codes";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import { DAY } from "@/lib/platform/clock";
import { type Context, inOwnLanguage, transaction } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { offered } from "@/lib/platform/language/negotiate";
import { say } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { takeQuota } from "@/lib/platform/limits/quota";
import { changePasswordAdvice } from "@/lib/platform/mail/phrases";
import { accepted, refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { normalizeEmail } from "@/lib/platform/text/email";
import { provePassword } from "@/lib/sign-in/password/password";
import { findPrincipal, type Principal } from "@/lib/sign-in/principal";
import { proveFactor } from "@/lib/sign-in/second-factor/prove-factor";
import { z } from "zod";
import { type AccessRequest, groupAttributes, type Reply } from "./packets";

// The same steps as on the web, in the same order, so that nobody learns more here than there.

const STATE_SECONDS = 2 * 60;
const held = z.object({ appId: z.string(), name: z.string(), id: z.string(), email: z.string(), password: z.string() });

/** Where "check your password" would mislead. */
const WORDS: Partial<Record<string, Phrase>> = {
  busy: say("plain.unavailable"),
  "directory-unavailable": say("plain.unavailable"),
};

export async function answerRequest(
  ctx: Context,
  app: App,
  { name, password, method, state }: AccessRequest,
): Promise<Reply> {
  if (password === undefined) {
    await noteRefusal(ctx, app.id, "radius-method", method);
    return { code: "Access-Reject" };
  }
  if (state !== undefined) {
    const first = held.safeParse(await findRecord(ctx, "RadiusState", state)).data;
    const isOwn = first?.appId === app.id && first.name === name && (await consumeRecord(ctx, "RadiusState", state));
    if (!isOwn || first.password !== (await passwordMark(ctx, first.id)))
      return reject(ctx, app, "radius-late", "the answer to a challenge was late, or came twice");
    return secondStep(
      ctx,
      app,
      { user: { id: first.id, email: first.email }, methods: ["password"], provedAt: ctx.clock() },
      password,
    );
  }

  let code: string | undefined;
  const both: Password = {
    budget: "radius",
    async tryReadings(userId, attempt) {
      for (const reading of readingsOf(password, await codeLengths(ctx, userId))) {
        const checked = await attempt(reading.password);
        code = reading.code;
        if (checked.ok || checked.code !== "password-wrong") return checked;
      }
      return refused("password-wrong");
    },
  };
  const first = await provePassword(ctx, name, both, async (tx, proved) =>
    accepted({ proved, mark: await passwordMark(tx, proved.user.id) }),
  );
  // A name that was not let in may be a password in the wrong field, so it is not noted.
  if (!first.ok) {
    const kind = first.code === "password-wrong" ? "radius-password" : "radius-refused";
    return reject(ctx, app, kind, first.code, WORDS[first.code]);
  }
  // A directory's login can be another account's username here, and a client such as SSH goes by the name alone.
  if (await ctx.db.user.count({ where: { username: normalizeEmail(name), id: { not: first.proved.user.id } } }))
    return reject(
      ctx,
      app,
      "radius-refused",
      `${first.proved.user.email} gave a login that is another account's username, and can give their address instead`,
    );
  return secondStep(ctx, app, first.proved, code, { name, password: first.mark });
}

/** A password may end like a code, so the whole of it is a reading too. The likelier ones come first. */
function readingsOf(typed: string, lengths: number[]): { password: string; code?: string }[] {
  const split = lengths.flatMap((digits) => {
    const [password, code] = [typed.slice(0, -digits), typed.slice(-digits)];
    if (!password || !/^\d+$/.test(code)) return [];
    return [...(password.endsWith(",") ? [{ password: password.slice(0, -1), code }] : []), { password, code }];
  });
  return [...split, { password: typed }];
}

async function codeLengths(ctx: Context, userId: string = ""): Promise<number[]> {
  const lengths = (await authenticatorsOf(ctx, userId)).map(({ digits }) => digits);
  return lengths.length > 0 ? [...new Set(lengths)] : [STANDARD.digits];
}

/** Changes with the password, which ends a challenge that the old one began. */
async function passwordMark(ctx: Context, id: string): Promise<string> {
  return hashToken(
    (await ctx.db.user.findUnique({ where: { id }, select: { passwordHash: true } }))?.passwordHash ?? "",
  );
}

/** Without a code it is a challenge, which keeps what `toHold` has. */
async function secondStep(
  ctx: Context,
  app: App,
  proved: Authentication,
  code: string | undefined,
  toHold?: { name: string; password: string },
): Promise<Reply> {
  const first = await findPrincipal(ctx, proved);
  if (!first) return reject(ctx, app, "radius-refused", "account-disabled");
  const own = {
    ...ctx,
    client: { ...ctx.client, language: offered(first.language) ?? offered(first.browserLanguage) ?? null },
  };
  const no = (kind: RefusalKind, why: string, words: Phrase): Promise<Reply> =>
    reject(own, app, kind, `${why}, for ${first.user.email}`, words);
  const advise = async (why: string, words: Phrase): Promise<Reply> =>
    no("radius-advised", why, await explain(own, app, first, words));
  if (first.passkeyDue) return advise("a team requires passkeys", say("radius.passkey-required", { app: app.name }));
  const needsApp = say("radius.needs-app", { app: app.name, url: ctx.config.APP_URL + routes.security });
  if ((await authenticatorsOf(ctx, first.user.id)).length === 0) return advise("no authenticator app", needsApp);
  if (code === undefined) {
    const state = newToken();
    await saveRecord(ctx, "RadiusState", state, { appId: app.id, ...first.user, ...toHold }, STATE_SECONDS);
    return { code: "Access-Challenge", state, message: `${inOwnLanguage(own, say("radius.enter-code"))} ` };
  }

  const access = await proveFactor(ctx, first, { kind: "totp", value: code }, async (tx, both) => {
    const decision = await accessTo(tx, app, await findPrincipal(tx, both));
    if (!decision.ok) return decision;
    await recordEvent(tx, both.user, "app.signed-in", aboutApp(app));
    await tx.db.user.updateMany({ where: { id: both.user.id }, data: { lastSignInAt: tx.clock() } });
    return decision;
  });
  if (access.ok) return { code: "Access-Accept", groups: groupAttributes(access.attributes.groups, app.radiusGroups) };
  if (access.code === "not-in-team") return no("radius-not-in-team", access.code, say("plain.not-in-team"));
  if (access.code !== "save-codes" && access.code !== "sign-in")
    return no("radius-refused", access.code, say(access.until ? "radius.locked" : "radius.code-refused"));
  return advise("a step is owed on the web", say("radius.step-owed", { app: app.name, url: ctx.config.APP_URL }));
}

/** Most clients show no message, so it is mailed too, once a day. */
async function explain(ctx: Context, app: App, { user }: Principal, words: Phrase): Promise<Phrase> {
  await transaction(ctx, async (tx) => {
    if (!(await takeQuota(tx, { name: `radius-advice:${user.id}`, limit: 1, windowMs: DAY })).ok) return;
    await announce(tx, user, {
      event: "app.sign-in-refused",
      detail: aboutApp(app),
      subject: say("mail.radius-refused.subject", { app: app.name }),
      paragraphs: [words],
      ifNotYou: changePasswordAdvice(tx.config),
    });
  });
  return words;
}

async function reject(
  ctx: Context,
  app: App,
  kind: RefusalKind,
  why: string,
  words: Phrase = say("radius.refused"),
): Promise<Reply> {
  await noteRefusal(ctx, app.id, kind, why);
  return { code: "Access-Reject", message: inOwnLanguage(ctx, words) };
}
