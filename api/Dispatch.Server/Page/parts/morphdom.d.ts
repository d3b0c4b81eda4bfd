// The server answers "morphdom.js" with the package's own module.
export { default } from "morphdom";
