// For freightopt's own apps. It may change in any release.
export { hidePasswords, withPassword } from "./hidden-passwords.js";
