import { SHORTEST_PASSWORD } from "@/lib/accounts/passwords";
import { sharedPlatform } from "@/lib/platform/platform";
import type { ComponentProps, ReactNode } from "react";
import { Countdown } from "./countdown";
import { Field } from "./fields";

type Overrides = Partial<ComponentProps<typeof Field>>;

export function EmailField(overrides: Overrides): ReactNode {
  return <Field name="email" label="E-mail address" type="email" autoComplete="username" {...overrides} />;
}

export function PasswordField(overrides: Overrides): ReactNode {
  return <Field name="password" label="Password" type="password" autoComplete="current-password" {...overrides} />;
}

export function NewPasswordField(overrides: Overrides): ReactNode {
  const hint = `At least ${SHORTEST_PASSWORD} characters. A few unrelated words work well.`;
  return <PasswordField autoComplete="new-password" hint={hint} {...overrides} />;
}

/** One plain input with no `maxLength`, so that autofill works and a pasted "123 456" arrives whole. */
export function CodeField(overrides: Overrides): ReactNode {
  return (
    <Field
      name="code"
      label="6-digit code"
      className="code"
      inputMode="numeric"
      autoComplete="one-time-code"
      spellCheck={false}
      hint={<Countdown renderedAt={sharedPlatform().clock().getTime()} />}
      {...overrides}
    />
  );
}

export function BackupCodeField(overrides: Overrides): ReactNode {
  return (
    <Field
      name="code"
      label="Backup code"
      className="backup-code"
      autoComplete="off"
      autoCapitalize="characters"
      spellCheck={false}
      hint="16 letters and digits. Case, spaces and dashes don't matter."
      {...overrides}
    />
  );
}
