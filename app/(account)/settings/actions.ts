"use server";

import { revokeOfflineAccess } from "@/lib/apps/lasting-access";
import { devicesOf } from "@/lib/factors/kinds";
import { type AcceptedPasskeys, acceptedPasskeys } from "@/lib/factors/passkeys/registration";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { distrustBrowser, revokeSessions, setLegalName, setOwnName } from "@/lib/self-service/account";
import { renewBackupCodes } from "@/lib/self-service/backup-codes";
import { deleteAccount } from "@/lib/self-service/delete-account";
import { requestEmailChange } from "@/lib/self-service/email";
import { removeDevice, renameDevice, turnOffTwoFactor } from "@/lib/self-service/factors";
import { changePassword } from "@/lib/self-service/password";
import { mailed } from "@/lib/web/forms/arrival";
import { saveEdit } from "@/lib/web/forms/edit";
import { conclude, explain, field, fields, type FormState } from "@/lib/web/forms/forms";
import { signOutBrowser } from "@/lib/web/session/auth";
import { requireSession, requireStepUp } from "@/lib/web/session/session-guards";
import { arriving, loginPath } from "@/lib/web/wording/arrivals";

export async function savePassword(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(
    await changePassword(ctx, session, field(form, "password")),
    arriving(routes.security, "password-changed"),
  );
}

export async function sendAddressLink(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const values = fields(form, "email");
  return mailed(await requestEmailChange(ctx, session, values.email), values);
}

export async function saveLegalName(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const { legalName } = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  return saveEdit(form, { name: legalName ?? "" }, async ({ values, typed }) =>
    conclude(await setLegalName(ctx, session, values.name), arriving(routes.security, "legal-name-saved"), typed),
  );
}

export async function saveName(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const { name } = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  return saveEdit(form, { name: name ?? "" }, async ({ values, typed }) =>
    conclude(await setOwnName(ctx, session, values.name), arriving(routes.security, "name-saved"), typed),
  );
}

export async function makeNewBackupCodes(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await renewBackupCodes(ctx, session), routes.setup);
}

export async function turnOff(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await turnOffTwoFactor(ctx, session), arriving(routes.security, "turned-off"));
}

export async function signOutElsewhere(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const one = field(form, "session") || undefined;
  const outcome = await revokeSessions(ctx, session, one);
  return conclude(outcome, arriving(routes.security, one ? "sessions-ended" : "other-sessions-ended"));
}

export async function deleteMyAccount(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const outcome = await deleteAccount(ctx, session);
  if (outcome.ok) await signOutBrowser();
  return conclude(outcome, loginPath("account-deleted"));
}

export async function stopTrusting(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await distrustBrowser(ctx, session, field(form, "browser")), arriving(routes.security, "saved"));
}

export async function revokeApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(
    await revokeOfflineAccess(ctx, session, field(form, "app")),
    arriving(routes.security, "access-revoked"),
  );
}

export async function saveDeviceName(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const device = (await devicesOf(ctx, session.user.id)).find(({ id }) => id === field(form, "device"));
  if (!device) return explain(refused("factor-gone"));
  return saveEdit(form, { name: device.name }, async ({ values, typed }) =>
    conclude(await renameDevice(ctx, session, device.id, values.name), arriving(routes.security, "saved"), typed),
  );
}

export async function discardDevice(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await removeDevice(ctx, session, field(form, "device")), arriving(routes.security, "factor-removed"));
}

export async function remainingPasskeys(): Promise<AcceptedPasskeys> {
  const { ctx, session } = await requireSession();
  return acceptedPasskeys(ctx, session.user.id);
}
