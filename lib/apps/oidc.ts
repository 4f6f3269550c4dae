export function speaksOidc(app: { redirectUris: string[]; deviceFlow?: boolean }): boolean {
  return app.redirectUris.length > 0 || Boolean(app.deviceFlow);
}
