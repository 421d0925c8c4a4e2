/** The text of nlopt-js, unchanged. The build writes this module. */
declare const text: string;
export default text;
