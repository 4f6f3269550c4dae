export const SETUP_STEPS = ["Connect your app", "Save backup codes", "Sign in again"];
