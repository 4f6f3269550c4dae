/** Every page's path. They live here because mail links to pages too. */
export const routes = {
  home: "/",
  signUp: "/signup",
  finishSignUp: "/signup/finish",
  login: "/login",
  challenge: "/login/2fa",
  backupCode: "/login/backup-code",
  stepUp: "/step-up",
  forgotPassword: "/forgot-password",
  resetPassword: "/reset-password",
  confirmEmail: "/email/confirm",
  undoEmail: "/email/undo",
  recovery: "/recovery",
  startRecovery: "/recovery/start",
  cancelRecovery: "/recovery/cancel",
  finishRecovery: "/recovery/finish",
  review: "/recovery/review",
  confirmReview: "/recovery/review/confirm",
  dashboard: "/dashboard",
  security: "/settings/security",
  history: "/settings/security/history",
  changePassword: "/settings/password",
  changeEmail: "/settings/email",
  legalName: "/settings/legal-name",
  deleteAccount: "/settings/delete",
  newBackupCodes: "/settings/2fa/backup-codes",
  turnOff: "/settings/2fa/off",
  admin: "/admin",
  adminUser: (id: string): string => `/admin/users/${id}`,
  adminReviews: "/admin/reviews",
  adminReview: (id: string): string => `/admin/reviews/${id}`,
  adminAudit: "/admin/audit",
  adminMail: "/admin/mail",
  adminPolicy: "/admin/policy",
  setup: "/settings/2fa/setup",
  unavailable: "/unavailable",
} as const;

export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
