import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { Checkbox, Field, FileField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { LARGEST_LOGO_KB } from "@/lib/platform/brand/logo";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { requireOperator } from "@/lib/web/session/session-guards";
import { plainWords } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { saveBranding } from "./actions";

export default async function BrandingPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const { accent, support = "", logo } = await ctx.brand.reload();
  return (
    <ConsoleScreen
      tab={routes.adminBranding}
      title="Branding"
      lead="It goes on every page and into every mail. The name comes from the setting APP_NAME."
    >
      <Form action={saveBranding} className="card stack" outcomeAtEnd>
        <FileField
          name="logo"
          label={logo ? "Another logo" : "Logo"}
          required={false}
          accept="image/png,image/jpeg,image/webp"
          largestBytes={LARGEST_LOGO_KB * 1024}
          tooLarge={plainWords(refused("logo-too-large"))}
          hint={`PNG, JPEG or WebP, up to ${LARGEST_LOGO_KB} kB. It takes the place of the name, 40 pixels high, on white. A square one is also the tab's icon.`}
        />
        {logo && <Checkbox name="removeLogo" label="Remove the present logo" />}
        <Field
          name="accent"
          label="Accent colour"
          type="color"
          defaultValue={accent}
          hint="For buttons and links. Text is made darker or lighter as needed, so any colour stays readable in both themes."
        />
        <Field
          name="support"
          label="Support contact"
          required={false}
          autoComplete="off"
          defaultValue={support}
          hint="A mail address, a web address or a phone number. People who are locked out are sent there."
        />
        <Submit>Save branding</Submit>
      </Form>
    </ConsoleScreen>
  );
}
