/** An error whose status and message `recover` shows to the client. */
export const refusal = (status: number, message: string) =>
  Object.assign(new Error(message), { status });
