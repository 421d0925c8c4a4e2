/** The page's script. */
import { VERSION } from '../base/version.js';
import { byId } from './dom.js';
import { onPick } from './picking.js';
import { Session } from './session.js';
import { makeControls } from './views/controls.js';

makeControls();
const session = new Session();
onPick((items) => session.open(items));
byId('example').addEventListener('click', () => session.openExample());
byId('settings').addEventListener('change', () => session.settingsChanged());
byId('settings').addEventListener('submit', (event) => {
  event.preventDefault();
  void session.fit();
});
byId('version').textContent = VERSION;
byId('unsupported').remove();
