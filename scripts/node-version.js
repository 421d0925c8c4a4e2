// The build's tools need a later Node than the built package does, and fail obscurely without it.
const [major, minor] = process.versions.node.split('.').map(Number);

if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  console.error(
    `pairfit is built with Node 20.19 or a later 20, or with 22.12 or later. This is Node ${process.versions.node}. ` +
      'Install a newer one, as with "nvm install 22".',
  );
  process.exit(1);
}
