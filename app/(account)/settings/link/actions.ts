"use server";

import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { linkIdentity, unlinkIdentity } from "@/lib/self-service/identities";
import { leaveFor, unlinkedIdentity } from "@/lib/web/external/authorization";
import type { FormState } from "@/lib/web/forms/forms";
import { conclude, field } from "@/lib/web/forms/forms";
import { forget } from "@/lib/web/request/cookies";
import { requestedNext } from "@/lib/web/request/request";
import { requireStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function startLink(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireStepUp(form);
  return leaveFor(ctx, field(form, "choice"), { purpose: "link" });
}

export async function confirmLink(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const who = await unlinkedIdentity(ctx);
  // Another tab may have brought another identity since this page was shown.
  const outcome =
    who?.subject === field(form, "subject") ? await linkIdentity(ctx, session, who) : refused("provider-expired");
  if (outcome.ok) await forget("identity");
  return conclude(outcome, (await requestedNext()) ?? arriving(routes.security, "linked"));
}

export async function removeLink(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await unlinkIdentity(ctx, session, field(form, "identity")), arriving(routes.security, "unlinked"));
}
