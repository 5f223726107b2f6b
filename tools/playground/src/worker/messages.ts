/** What passes between the page and a worker. */

import type { Api } from "./api";

export type Method = keyof Api;
export type Arguments<M extends Method> = Parameters<Api[M]>;
export type Result<M extends Method> = ReturnType<Api[M]>;

export interface Request {
  method: Method;
  args: unknown[];
}

/** Replies come in the order of the requests. After a `crash`, the worker is of no more use. */
export type Reply = { result: unknown } | { refusal: string } | { crash: string };
