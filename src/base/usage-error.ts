/** The command cannot start as it was given. The message says what to change. */
export class UsageError extends Error {}
