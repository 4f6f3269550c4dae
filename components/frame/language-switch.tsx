import { routes } from "@/lib/platform/routes";
import { useRouter } from "next/navigation";
import type { ReactNode, SyntheticEvent } from "react";

interface LanguageSwitchProps {
  label: string;
  /** Each language in its own words, for someone who cannot read the page. */
  names: Record<string, string>;
  current: string;
  /** This page, for a browser without JavaScript to come back to. */
  back: string;
  note?: string;
}

export function LanguageSwitch({ label, names, current, back, note }: LanguageSwitchProps): ReactNode {
  const router = useRouter();

  // The page is drawn anew in place, so what was typed stays. If the server is out of reach, so does the page.
  async function choose(event: SyntheticEvent<HTMLFormElement, SubmitEvent>): Promise<void> {
    event.preventDefault();
    const body = new URLSearchParams({ language: event.nativeEvent.submitter?.lang ?? "" });
    if ((await fetch(routes.language, { method: "POST", body }).catch(() => undefined))?.ok) router.refresh();
  }

  return (
    <form method="post" action={routes.language} onSubmit={choose} className="languages" aria-label={label}>
      <input type="hidden" name="back" value={back} />
      {Object.entries(names).map(([language, name]) => (
        <button
          key={language}
          name="language"
          value={language}
          lang={language}
          aria-current={language === current || undefined}
        >
          {name}
        </button>
      ))}
      {note && <p>{note}</p>}
    </form>
  );
}
