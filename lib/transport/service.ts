import { checkObject, invalidArgument } from '../errors';
import type { MessageInput } from '../msgs';
import type { ServiceType } from '../msgs/compile-type';
import { messageCodec } from './codec';
import { checkKey } from './keys';
import type { RequestOptions, ServeOptions, Server, Transport } from './transport';

/** A key and the types of its requests and responses. */
export interface Service<Request, Response> {
  readonly key: string;
  call(
    request: MessageInput<Request>,
    options?: Omit<RequestOptions, 'encoding'>,
  ): Promise<Response>;
  /** A request that is malformed, or whose handler throws, fails for its caller alone. */
  serve(
    handler: (request: Request) => MessageInput<Response> | Promise<MessageInput<Response>>,
    options?: ServeOptions,
  ): Server;
}

/** A typed service on any transport. Requests and responses are plain CDR. */
export function service<Request, Response>(
  transport: Transport,
  key: string,
  type: ServiceType<Request, Response>,
): Service<Request, Response> {
  checkObject('transport', transport, 'a Transport');
  checkObject('type', type, 'a service type');
  const requests = messageCodec(type.request);
  const responses = messageCodec(type.response);
  return {
    key: checkKey(key),
    async call(request, options) {
      const payload = requests.encode(request);
      return responses.decode(
        await transport.request(key, payload, { ...options, encoding: requests.encoding }),
      );
    },
    serve(handler, options) {
      if (typeof handler !== 'function') throw invalidArgument('handler', 'a function', handler);
      return transport.serve(
        key,
        async (sample) => ({
          payload: responses.encode(await handler(requests.decode(sample))),
          encoding: responses.encoding,
        }),
        options,
      );
    },
  };
}
