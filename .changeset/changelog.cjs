// Formats changelog entries. The default would add commit hashes, and nest a list in an empty item.
module.exports = {
  getReleaseLine: ({ summary }) =>
    summary.startsWith('- ') ? summary : `- ${summary.replace(/\n(?=.)/g, '\n  ')}`,
  // No published package depends on another.
  getDependencyReleaseLine: () => '',
};
