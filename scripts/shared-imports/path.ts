export { default } from "path";
