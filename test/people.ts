import { finishSignUp, requestSignUp } from "@/lib/accounts/sign-up";
import { drawSet, storeShownSet } from "@/lib/backup-codes/sets";
import { HOUR } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { acknowledgeBackupCodes } from "@/lib/security/backup-codes";
import { confirmKey, offerKey } from "@/lib/security/enrolment";
import { passChallenge } from "@/lib/sign-in/challenge";
import { signInWithPassword } from "@/lib/sign-in/password-step";
import { findSession } from "@/lib/sign-in/standing";
import { phoneCode, stepOf, wrongCode } from "./phone";
import { newEmail, ok, type World } from "./world";

export const PASSWORD = "walnut harbour lantern";

// Drawing a set takes a second, so the people of one test file share one.
let drawn;

/** Someone who has signed up, with the steps that tests take as them. */
export async function newPerson(world: World, email = newEmail()) {
  ok(await requestSignUp(world.ctx, email));
  ok(await finishSignUp(world.ctx, await world.takeToken(email, "/signup/finish"), PASSWORD));
  const { id } = await world.ctx.db.user.findUniqueOrThrow({ where: { email } });
  const sessionOf = async (outcome) => ({ ...(await findSession(world.ctx, ok(outcome).token)), token: outcome.token });

  const person = {
    id,
    email,
    password: PASSWORD,
    key: "",
    backupCodes: [] as string[],
    code: (steps = 0) => phoneCode(person.key, stepOf(world.ctx.clock()) + steps),
    wrongCode: () => wrongCode(person.key, stepOf(world.ctx.clock())),
    enterPassword: async (ctx = world.ctx) => sessionOf(await signInWithPassword(ctx, person.email, person.password)),
    /** A whole new sign-in, up to and including this answer. */
    answer: async (value: string, kind = "totp") =>
      passChallenge(world.ctx, await person.enterPassword(), { kind, value }),
    /** With a second factor this moves the clock on by a step, to get an unused code. */
    async signIn(ctx = world.ctx) {
      const session = await person.enterPassword(ctx);
      if (session.standing !== "pending") return session;
      world.wait(30_000);
      return sessionOf(await passChallenge(ctx, session, { kind: "totp", value: person.code() }));
    },
    async connectApp(session) {
      person.key = ok(await offerKey(world.ctx, session)).manualKey;
      ok(await confirmKey(world.ctx, session, person.code()));
    },
    async saveCodes(session) {
      drawn ??= await drawSet(world.ctx);
      person.backupCodes = drawn.codes;
      const setId = await transaction(world.ctx, (tx) => storeShownSet(tx, id, drawn));
      return ok(await acknowledgeBackupCodes(world.ctx, session, setId));
    },
    async enrol() {
      const session = await person.enterPassword();
      await person.connectApp(session);
      await person.saveCodes(session);
    },
    events: async () =>
      (await world.ctx.db.auditEvent.findMany({ where: { userId: id }, orderBy: { id: "asc" } })).map(
        (event) => event.type,
      ),
  };
  return person;
}

/** Someone who turned 2FA on an hour ago, with no session open and no mail waiting. */
export async function enrolledPerson(world: World) {
  const person = await newPerson(world);
  world.wait(-HOUR);
  await person.enrol();
  world.wait(HOUR);
  await world.takeMail(person.email);
  return person;
}

export async function standingOf(world: World, { token }) {
  return (await findSession(world.ctx, token))?.standing ?? "ended";
}
