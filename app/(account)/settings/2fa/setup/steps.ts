export const SETUP_STEPS = ["Add your factor", "Save backup codes", "Sign in again"];
