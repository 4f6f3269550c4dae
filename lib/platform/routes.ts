/** Every page's path. They live here because mail links to pages too. */
export const routes = {
  home: "/",
  signUp: "/signup",
  finishSignUp: "/signup/finish",
  login: "/login",
  challenge: "/login/2fa",
  backupCode: "/login/backup-code",
  dashboard: "/dashboard",
  setup: "/settings/2fa/setup",
  unavailable: "/unavailable",
} as const;

export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
