import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import grpc, {
  type ClientDuplexStream,
  type handleBidiStreamingCall,
  type handleUnaryCall,
  type ServiceClientConstructor,
} from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';

interface Person {
  name?: string;
}

interface Greeting {
  text: string;
  server: string;
}

const definition = loadSync(fileURLToPath(new URL('greeter.proto', import.meta.url)));
const Greeter = grpc.loadPackageDefinition(definition).Greeter as ServiceClientConstructor;

/** An ordinary gRPC server, which knows nothing of the proxy. */
export async function startGreeter(server: string, port: number) {
  const greetingFor = ({ name = 'stranger' }: Person) => ({ text: `Hello, ${name}`, server });
  const greet: handleUnaryCall<Person, Greeting> = ({ request }, done) => {
    if (request.name) done(null, greetingFor(request));
    else done({ code: grpc.status.INVALID_ARGUMENT, details: 'A name is required' });
  };
  const greetEach: handleBidiStreamingCall<Person, Greeting> = (call) => {
    call.on('data', (person) => call.write(greetingFor(person))).on('end', () => call.end());
  };
  const instance = new grpc.Server();
  instance.addService(Greeter.service, { greet, greetEach });
  const bind = promisify(instance.bindAsync.bind(instance));
  await bind(`127.0.0.1:${port}`, grpc.ServerCredentials.createInsecure());
  return { name: server, port, stop: promisify(instance.tryShutdown.bind(instance)) };
}

/** An ordinary gRPC client. Its own retries are off, so that they hide no failure. */
export function connect(port: number) {
  const options = { 'grpc.enable_retries': 0, 'grpc.enable_http_proxy': 0 };
  const client = new Greeter(`127.0.0.1:${port}`, grpc.credentials.createInsecure(), options);
  const { greet, greetEach } = client;
  return {
    greet: promisify(greet?.bind(client) as () => void) as (person: Person) => Promise<Greeting>,
    greetEach: greetEach?.bind(client) as () => ClientDuplexStream<Person, Greeting>,
    close: () => client.close(),
  };
}
