/** The folder with the build and the migrations. In an installed package that is not the user's folder, where the data goes. */
export const APP_ROOT = process.env.SALLYPORT_APP_ROOT ?? process.cwd();
