import { Countdown } from "@/components/factors/countdown";
import { SHORTEST_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { STANDARD } from "@/lib/factors/totp/codes";
import { sharedPlatform } from "@/lib/platform/platform";
import { readable } from "@/lib/platform/text/email";
import { useTranslator } from "@/lib/web/language/language";
import { randomUUID } from "node:crypto";
import type { ComponentProps, ReactNode } from "react";
import { Field } from "./fields";
import { CodeInput, PasswordInput } from "./secret-inputs";

type Overrides = Partial<ComponentProps<typeof Field>>;

/** Not `type="email"`: Chromium rewrites the domain in such a field, and turns "straße" into another one. */
export function EmailField({ defaultValue, ...overrides }: Overrides): ReactNode {
  const t = useTranslator();
  return (
    <Field
      name="email"
      label={t("common.email-address")}
      dir="ltr"
      inputMode="email"
      autoComplete="username"
      autoCapitalize="none"
      autoCorrect="off"
      spellCheck={false}
      defaultValue={defaultValue && readable(String(defaultValue))}
      {...overrides}
    />
  );
}

export function NameField(overrides: Overrides): ReactNode {
  const t = useTranslator();
  return <Field name="name" label={t("common.your-name")} autoComplete="name" {...overrides} />;
}

/** Lets the server count a double click once. With JavaScript the form is never sent twice. */
export function SentOnce(): ReactNode {
  return (
    <noscript className="unseen">
      <input type="hidden" name="showing" value={randomUUID()} />
    </noscript>
  );
}

export function PasswordField(overrides: Overrides): ReactNode {
  const t = useTranslator();
  return (
    <PasswordInput
      name="password"
      label={t("common.password")}
      autoComplete="current-password"
      words={t.patterns("password-field")}
      {...overrides}
    />
  );
}

export function NewPasswordField(overrides: Overrides): ReactNode {
  const t = useTranslator();
  const hint = t("fields.new-password-hint", { limit: SHORTEST_PASSWORD });
  return <PasswordField autoComplete="new-password" hint={hint} {...overrides} />;
}

/** One plain input with no `maxLength`, so that autofill works and a pasted "123 456" arrives whole. */
export function CodeField({
  digits = STANDARD.digits,
  countdown = true,
  ...overrides
}: Overrides & { digits?: number; countdown?: boolean }): ReactNode {
  const t = useTranslator();
  return (
    <CodeInput
      name="code"
      label={t("fields.code", { digits })}
      digits={digits}
      inputMode="numeric"
      autoComplete="one-time-code"
      spellCheck={false}
      hint={
        countdown ? (
          <Countdown renderedAt={sharedPlatform().clock().getTime()} words={t.patterns("countdown")} />
        ) : undefined
      }
      {...overrides}
    />
  );
}

export function BackupCodeField(overrides: Overrides): ReactNode {
  const t = useTranslator();
  return (
    <Field
      name="code"
      label={t("factor.backup-code")}
      dir="ltr"
      className="backup-code"
      autoComplete="off"
      autoCapitalize="characters"
      spellCheck={false}
      hint={t("fields.backup-code-hint")}
      {...overrides}
    />
  );
}
