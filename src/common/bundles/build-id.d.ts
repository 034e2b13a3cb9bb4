/** A hash of the sources and dependencies that the bundles were built from; set by esbuild.mjs. */
declare const BUILD_ID: string;
