"use server";

import { signInWith } from "@/lib/web/auth";
import { destination } from "@/lib/web/destination";
import type { FormState } from "@/lib/web/forms";
import { conclude, fields } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { requireSession } from "@/lib/web/session-guards";

export async function confirmIdentity(_: FormState, form: FormData): Promise<FormState> {
  await requireSession("must-enrol");
  return conclude(
    await signInWith("step-up", fields(form, "password", "kind", "code")),
    destination(await requestedNext()),
  );
}
