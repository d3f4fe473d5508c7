import http from 'node:http';

const [name, port] = process.argv.slice(2);

const server = http.createServer((req, res) => {
  res.setHeader('Content-Type', 'text/plain');
  // Each answer takes a moment, so a kill always catches some requests half done.
  setTimeout(() => res.end(`${name} (process ${process.pid}) got ${req.method} ${req.url}\n`), 10);
});

server.listen(Number(port), '127.0.0.1', () => process.send?.('listening'));
process.on('disconnect', () => process.exit());
