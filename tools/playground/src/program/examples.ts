/** The programs to pick from. They are the files of the project's `examples` folder. */

import collatz from "../../../../examples/collatz.vyp?raw";
import countdown from "../../../../examples/countdown.xml?raw";
import expressions from "../../../../examples/expressions.vyp?raw";
import factorial from "../../../../examples/factorial.ippecode?raw";
import mandelbrot from "../../../../examples/mandelbrot.parl?raw";
import rain from "../../../../examples/rain.parl?raw";
import shapes from "../../../../examples/shapes.vyp?raw";
import sorting from "../../../../examples/sorting.vc?raw";
import squares from "../../../../examples/squares.vypcode?raw";
import stripes from "../../../../examples/stripes.parir?raw";
import type { LanguageId } from "./languages";
import { DEFAULTS, type Program } from "./program";

export interface Example {
  title: string;
  program: Program;
}

function example(
  title: string,
  language: LanguageId,
  text: string,
  more: Partial<Program> = {},
): Example {
  // A checkout on Windows may have other line ends than the editor gives back.
  return {
    title,
    program: { ...DEFAULTS, language, text: text.replaceAll("\r\n", "\n"), ...more },
  };
}

export const FIRST_EXAMPLE: Example = example("Shapes", "vyp", shapes);

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  example("Expression trees", "vyp", expressions),
  example("The Collatz sequence", "vyp", collatz),
  example("Sorting", "vc", sorting),
  example("The Mandelbrot set", "parl", mandelbrot, { width: 162, height: 108 }),
  example("Rain", "parl", rain),
  example("A compiler's bug", "vypcode", squares),
  example("Stripes", "parir", stripes),
  example("A large factorial", "ippecode", factorial),
  example("Countdown", "xml", countdown),
];
