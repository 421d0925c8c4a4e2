/** The page's script. */
import { VERSION } from '../base/version.js';
import { byId } from './dom.js';
import { onPick } from './picking.js';
import { Session } from './session.js';

const session = new Session();
onPick((items) => session.open(items));
byId('example').onclick = () => session.openExample();
byId('undo').onclick = () => session.go('undo');
byId('redo').onclick = () => session.go('redo');
byId('read-again').onclick = () => session.refresh();
byId('settings').onsubmit = (event) => {
  event.preventDefault();
  void session.fit();
};
addEventListener('keydown', (event) => {
  const key = event.key?.toLowerCase();
  // A text box has an undo of its own.
  if (!(event.ctrlKey || event.metaKey) || (event.target as HTMLInputElement).type === 'text') return;
  if (key !== 'z' && key !== 'y') return;
  event.preventDefault();
  session.go(key === 'y' || event.shiftKey ? 'redo' : 'undo');
});
addEventListener('beforeunload', (event) => session.hasWork && event.preventDefault());
byId('version').textContent = VERSION;
byId('unsupported').remove();
