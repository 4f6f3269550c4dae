/** In `settings` and `notes`, each <<name>> is filled in. A line that ends in <<if name>> is kept only if that has a value. */
export interface Recipe {
  title: string;
  /** Whether the real program was run on these very settings. */
  run: boolean;
  /** Where the settings go, and what else to know. */
  notes: string;
  /** The addresses that it needs registered. A path is under the app's origin. */
  redirects?: string[];
  logouts?: string[];
  backchannel?: string;
  settings: string;
}

export interface FilledRecipe extends Pick<Recipe, "title" | "run" | "notes" | "settings"> {
  /** What it still needs of Sallyport, each as a sentence. */
  missing: string[];
}

/** What goes into one kind of recipe. */
export type Filling = Pick<FilledRecipe, "missing"> & { values: Record<string, string> };

export function fill({ title, run, notes, settings }: Recipe, { values, missing }: Filling): FilledRecipe {
  const filled = (text: string): string =>
    `${text}\n`
      .replace(/^(.*) <<if (\w+)>>\n/gm, (_, line: string, name: string) => (values[name] ? `${line}\n` : ""))
      .replace(/<<(\w+)>>/g, (_, name: string) => values[name] ?? "")
      .trimEnd();
  return { title, run, notes: filled(notes), missing, settings: filled(settings) };
}
