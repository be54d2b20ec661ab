// npm runs this after `npm install` in a checkout, and to pack an install from a git URL.
import { runOrExit } from './workspace.js';

// It also runs when `npx slabwise` first links the checkout into npx's cache. A failure or a Ctrl-C
// there would leave an entry on which every later `npx slabwise` fails, so nothing is done.
if (process.env.npm_command !== 'exec') {
  runOrExit('npm run build');
  runOrExit('node tools/bundle-root.js');
}
