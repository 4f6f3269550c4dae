import { ButtonLink } from "@/components/display/button-link";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Form, Submit } from "@/components/forms/form";
import { Item, Items } from "@/components/lists/items";
import type { Checklist } from "@/lib/operator/overview";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";
import { hideChecklist } from "./actions";

const STEPS: Record<keyof Checklist, { title: string; detail: string; href: string; label: string }> = {
  mail: {
    title: "Connect a mail server",
    detail: "Invitations, links and security notices all go by mail.",
    href: routes.adminMail,
    label: "Set up mail",
  },
  logo: {
    title: "Add your logo",
    detail: "With your colour and a support contact, on every page and mail.",
    href: routes.adminBranding,
    label: "Set the branding",
  },
  policy: {
    title: "Choose a policy",
    detail: "Who can sign up, and whether two-factor sign-in is required.",
    href: routes.adminPolicy,
    label: "Review the policy",
  },
  people: {
    title: "Invite people",
    detail: "One mail takes each of them to two-factor sign-in.",
    href: routes.adminInvite,
    label: "Invite people",
  },
  app: {
    title: "Add your first app",
    detail: "Put two-factor sign-in in front of it.",
    href: routes.adminApps,
    label: "Add an app",
  },
};

export function FirstSteps({ steps }: { steps: Checklist }): ReactNode {
  const keys = Object.keys(STEPS) as (keyof Checklist)[];
  const left = keys.filter((key) => !steps[key]);
  return (
    <Section
      title="First steps"
      aside={
        <Badge>
          {keys.length - left.length} of {keys.length} done
        </Badge>
      }
    >
      <Items>
        {keys.map((key) => {
          const { title, detail, href, label } = STEPS[key];
          return steps[key] ? (
            <Item key={key} icon="done" tone="success" title={title} detail="Done" />
          ) : (
            <Item key={key} icon="todo" title={title} detail={detail}>
              <ButtonLink href={href} primary={key === left[0]}>
                {label}
              </ButtonLink>
            </Item>
          );
        })}
      </Items>
      <Form action={hideChecklist}>
        <Submit look="link">Hide this list</Submit>
      </Form>
    </Section>
  );
}
