/** Every page's path. They live here because mail links to pages too. */
export const routes = {
  home: "/",
  signUp: "/signup",
  finishSignUp: "/signup/finish",
  invitation: "/invitation",
  activate: "/activate",
  welcome: "/welcome",
  checkEmail: "/check-email",
  login: "/login",
  challenge: "/login/2fa",
  backupCode: "/login/backup-code",
  dormant: "/login/dormant",
  stepUp: "/step-up",
  toProvider: "/sso/provider",
  providerCallback: (id: string): string => `/api/auth/callback/${id}`,
  newIdentity: "/login/provider",
  proveAddress: "/login/provider/confirm",
  linkIdentity: "/settings/link",
  forgotPassword: "/forgot-password",
  resetPassword: "/reset-password",
  verifyEmail: "/email/verify",
  confirmEmail: "/email/confirm",
  undoEmail: "/email/undo",
  contestEmail: "/email/contest",
  recovery: "/recovery",
  startRecovery: "/recovery/start",
  cancelRecovery: "/recovery/cancel",
  finishRecovery: "/recovery/finish",
  review: "/recovery/review",
  confirmReview: "/recovery/review/confirm",
  dashboard: "/dashboard",
  security: "/settings/security",
  history: "/settings/security/history",
  tokens: "/settings/tokens",
  changePassword: "/settings/password",
  changeEmail: "/settings/email",
  changeName: "/settings/name",
  legalName: "/settings/legal-name",
  deleteAccount: "/settings/delete",
  newBackupCodes: "/settings/2fa/backup-codes",
  addPasskey: "/settings/2fa/passkey",
  device: (id: string): string => `/settings/2fa/devices/${id}`,
  turnOff: "/settings/2fa/off",
  reminder: "/reminder",
  teams: "/teams",
  newTeam: "/teams/new",
  team: (slug: string, page?: string): string => (page ? `/teams/${slug}/${page}` : `/teams/${slug}`),
  admin: "/admin",
  issuer: "/oidc",
  enterUserCode: "/device",
  confirmDevice: "/device/confirm",
  scim: "/scim/v2",
  saml: (step: "metadata" | "sso" | "slo" | "start" | "resume"): string => `/saml/${step}`,
  /** It names the app too, so that a request that has expired can still lead back to it. */
  appRequest: (uid: string, app?: string): string => withQuery(`/sso/${uid}`, { app }),
  proxy: (app: string, step: "check" | "status" | "explain" | "enter"): string => `/api/proxy/${app}/${step}`,
  appProblem: "/sso/problem",
  appSignOut: "/sso/sign-out",
  adminApps: "/admin/apps",
  adminApp: (id: string): string => `/admin/apps/${id}`,
  adminTeams: "/admin/teams",
  adminTeam: (id: string): string => `/admin/teams/${id}`,
  adminUsers: "/admin/users",
  adminInvite: "/admin/users/invite",
  adminBranding: "/admin/branding",
  language: "/api/language",
  logo: "/api/brand/logo",
  theme: "/api/brand/theme.css",
  adminUser: (id: string): string => `/admin/users/${id}`,
  adminReviews: "/admin/reviews",
  adminReview: (id: string): string => `/admin/reviews/${id}`,
  adminAudit: "/admin/audit",
  adminSources: "/admin/sources",
  adminUpload: (id: string): string => `/admin/sources/uploads/${id}`,
  adminMail: "/admin/mail",
  adminPolicy: "/admin/policy",
  setup: "/settings/2fa/setup",
  unavailable: "/unavailable",
} as const;

/** What is reserved on the host of an app behind a proxy. */
export const appHostRoutes = {
  all: "/.sallyport/",
  callback: "/.sallyport/callback",
  signOut: "/.sallyport/sign-out",
} as const;

export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** The parts of a path with a query, as a request gives it. A query may hold further question marks. */
export function splitQuery(url: string): { pathname: string; query: URLSearchParams } {
  const [pathname = "", ...search] = url.split("?");
  return { pathname, query: new URLSearchParams(search.join("?")) };
}
