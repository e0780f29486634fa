import { Menu, type MenuItemConstructorOptions } from 'electron';

/** Roles only, which Electron labels. A kiosk has no menu, and so none of its shortcuts. */
export function installMenu(kiosk: boolean): void {
  const template: MenuItemConstructorOptions[] = [
    { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
    { role: 'editMenu' },
    { role: 'viewMenu', submenu: [{ role: 'reload' }, { role: 'togglefullscreen' }] },
  ];
  Menu.setApplicationMenu(kiosk ? null : Menu.buildFromTemplate(template));
}
