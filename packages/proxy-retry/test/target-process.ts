// A target in a process of its own, which notes each POST in a file before it answers.
import { appendFileSync } from 'node:fs';
import http from 'node:http';
import { text } from 'node:stream/consumers';

const [port, journal] = process.argv.slice(2);

const server = http.createServer(async (req, res) => {
  const body = await text(req).catch(() => undefined);
  if (body === undefined) return;
  if (req.method === 'POST') appendFileSync(journal, `${req.url}\n`);
  // The wait keeps requests open here at the moment of a kill.
  setTimeout(() => res.end(`${req.url} ${body}`), 10);
});
server.listen(Number(port), '127.0.0.1', () => process.send('listening'));
process.on('disconnect', () => process.exit());
