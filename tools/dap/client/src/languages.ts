/** The same few programs in each language. A comment such as `@call` gives its line a name. */
export interface Language {
  ending: string;
  /** Doubles a total from 1 to 8 by three calls of `twice`, and prints it. */
  doubling: string;
  /** How an expression names the total, and the argument of `twice` inside that. */
  total: string;
  argument: string;
  /** Fails at `@fault`, right after `@before`. */
  faulty: string;
  endless: string;
  /** Has an error on its only line. */
  wrong: string;
  /** Reads two numbers, the second at `@second`, and prints their sum. */
  adding?: string;
  /** Prints 1, and then waits for an hour. */
  sleeping?: string;
}

export const vyp = {
  ending: "vyp",
  doubling: `class Box : Object { int width; int height; }
int twice(int n) {
    return n * 2; // @body
}
void main(void) {
    int total = 1;
    Box box = new Box;
    while (total < 8) {
        total = twice(total); // @call @write
        box.width = total; // @after
    }
    print(total); // @print
}`,
  total: "total",
  argument: "n",
  faulty: `void main(void) {
    int zero = 0; // @before
    print(1 / zero); // @fault
}`,
  endless: "void main(void) { int n = 0; while (1) { n = n + 1; } }",
  wrong: "void main(void) { print(nothing); }",
  adding: `void main(void) {
    int a = readInt();
    int b = readInt(); // @second
    print(a + b);
}`,
} satisfies Language;

export const vc = {
  ending: "vc",
  doubling: `int seen[17];
int twice(int n) {
    return n * 2; // @body
}
int main() {
    int total = 1;
    while (total < 8) {
        total = twice(total); // @call @write
        seen[total] = 1; // @after
    }
    putInt(total); // @print
    return 0;
}`,
  total: "total",
  argument: "n",
  faulty: `int main() {
    int zero = 0; // @before
    putInt(1 / zero); // @fault
    return 0;
}`,
  endless: "int main() { int n = 0; while (true) n = n + 1; return 0; }",
  wrong: "int main() { putInt(nothing); return 0; }",
  adding: `int main() {
    int a = getInt();
    int b = getInt(); // @second
    putInt(a + b);
    return 0;
}`,
} satisfies Language;

export const parl = {
  ending: "parl",
  doubling: `fun twice(n: int) -> int {
    return n * 2; // @body
}
let seen: int[3] = [0, 0, 0];
let total: int = 1;
while (total < 8) {
    total = twice(total); // @call @write
    seen[1] = total; // @after
}
__print total; // @print`,
  total: "total",
  argument: "n",
  faulty: `let pair: int[2] = [1, 2];
let index: int = 2; // @before
__print pair[index]; // @fault`,
  endless: "let n: int = 0; while (true) { n = n + 1; }",
  wrong: "__print nothing;",
  sleeping: "__print 1;\n__delay 3600000;\n__print 2;",
} satisfies Language;

export const vypcode = {
  ending: "vypcode",
  doubling: `SET $1, 1
CREATE $3, 4
LABEL again
SET $0, $1
CALL [$SP], twice # @call
SET $1, $0 # @after @write
LTI $2, $1, 8
JUMPNZ again, $2
WRITEI $1 # @print
JUMP end
LABEL twice
MULI $0, $0, 2 # @body
RETURN [$SP]
LABEL end`,
  total: "$1",
  argument: "$0",
  faulty: "SET $1, 1\nSET $0, 0 # @before\nDIVI $1, $1, $0 # @fault",
  endless: "SET $0, 0\nLABEL again\nADDI $0, $0, 1\nJUMP again",
  wrong: "FLY $0",
  adding: "READI $0\nREADI $1 # @second\nADDI $0, $0, $1\nWRITEI $0",
} satisfies Language;

export const parir = {
  ending: "parir",
  doubling: `.main
push 4
oframe
push 1
push 0
push 0
st
.again
push [0:0]
push 1
push .twice
call // @call
push 0 // @after
push 0
st // @write
push 8
push [0:0]
lt
push .again
cjmp
push [0:0]
print // @print
halt
.twice
push [0:0] // @body
push 2
mul
ret`,
  total: "[0:0]",
  argument: "[0:0]",
  faulty: ".main\npush 1000 // @before\njmp // @fault\nhalt",
  endless: ".main\npush .main\njmp",
  wrong: "fly",
  sleeping: ".main\npush 1\nprint\npush 3600000\ndelay\npush 2\nprint\nhalt",
} satisfies Language;

export const ippecode = {
  ending: "ippecode",
  doubling: `MOV total 1
PUSH total
LABEL @again
MOV n total
CALL @twice # @call
MOV total n # @after @write
JUMPIFLT @again total 8
PRINT total # @print
JUMP @end
LABEL @twice
MUL n n 2 # @body
RETURN
LABEL @end`,
  total: "total",
  argument: "n",
  faulty: "MOV one 1\nMOV zero 0 # @before\nDIV one one zero # @fault",
  endless: "MOV n 0\nLABEL @again\nADD n n 1\nJUMP @again",
  wrong: "FLY n",
  adding: "READINT a\nREADINT b # @second\nADD a a b\nPRINT a",
} satisfies Language;

export const languages: Language[] = [vyp, vc, parl, vypcode, parir, ippecode];
