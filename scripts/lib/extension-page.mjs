// Turns the README into the page that VS Code shows for the installed extension.
//
// That page shows only pictures that have an https address. VS Code's sanitizer removes a relative
// address, and since VS Code 1.103 a `data:` address too. It does the same to relative links. So a
// picture from the package would be a broken icon there, and a link to the manual would do nothing.

const LOCAL_PICTURE = /^!\[[^\]]*\]\((?!https:)[^)]+\)\n\n/gm;
const LOCAL_LINK = /\[([^\]]+)\]\((?!https?:|#)([^)#]+)[^)]*\)/g;

/**
 * Leaves out the pictures, and writes each link to a file as that file's path. In place of the
 * first picture it sends the reader to the walkthrough, where pictures from the package do show.
 */
export function toExtensionPage(readme, walkthroughTitle) {
  const note =
    '> To see it in action, run **Welcome: Open Walkthrough…** from the command palette, and ' +
    `choose **${walkthroughTitle}**.\n\n`;
  const firstPictureOffset = readme.search(LOCAL_PICTURE);
  return readme
    .replace(LOCAL_PICTURE, (picture, offset) => (offset === firstPictureOffset ? note : ''))
    .replace(LOCAL_LINK, '$1 (`$2`)');
}
