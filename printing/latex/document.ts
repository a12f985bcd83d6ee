// The frame of a document. A table is made of paragraphs, not of a tabular, so that it breaks across lines and pages,
// and fits a column or a float of any width.
import { range } from '../../theories/collections';

const macros = String.raw`\usepackage{amsmath,amssymb}
% Styles
\newcommand{\semterminal}[1]{\text{\normalfont\ttfamily\frenchspacing #1}}
\newcommand{\semname}[1]{\text{\normalfont\itshape #1\/}{}}
\newcommand{\semop}[1]{\text{\normalfont\sffamily #1}{}}
% Signs, with the cost of breaking a line at each
\DeclareRobustCommand{\semopen}{\mathopen{[\mkern-2.7mu[}}
\DeclareRobustCommand{\semclose}{\mathclose{]\mkern-2.7mu]}}
\newcommand{\semapply}[2]{\semop{#1}\semopen\mkern1mu #2\mkern1mu\semclose}
\newcommand{\sempass}{\penalty120\mathrel{{>}\mkern-5.5mu{-}}}
\newcommand{\sempush}{\penalty120\rightarrow}
\newcommand{\semthen}{\mkern1mu;\penalty30\mskip4mu}
\newcommand{\semtrue}{\semop{tt}?\;}
\newcommand{\semfalse}{\penalty0\mathrel{/}\semop{ff}?\;}
\newcommand{\semdot}{.\penalty110\;}
\newcommand{\semcomma}{,\penalty50\,}
\newcommand{\semspace}{\penalty300\mskip6mu}
\DeclareRobustCommand{\semsplit}{\penalty900\relax}
% Characters that the text fonts lack
\DeclareRobustCommand{\semchar}[1]{{\normalfont\ttfamily\char#1\relax}}
\DeclareRobustCommand{\semogonek}[1]{{\leavevmode\ooalign{#1\crcr\hidewidth\lower1.55ex\hbox{\normalfont\lq}}}}
\DeclareFontFamily{U}{semcyrillic}{}
\DeclareFontShape{U}{semcyrillic}{m}{n}{<->wncyr10}{}
\DeclareRobustCommand{\semcyrillic}[1]{{\usefont{U}{semcyrillic}{m}{n}\char#1\relax}}
\DeclareRobustCommand{\semcode}[1]{{\fboxsep=1pt\fbox{\normalfont\tiny U+#1}}}
% Tables
\newlength{\semleft}
\newcommand{\semhang}{3.8em}
\newcommand{\semroom}[2]{\par\vskip0pt plus#1\penalty-#2\vskip0pt plus-#1\relax}
\newcommand{\semcaption}[1]{\semroom{.25\textheight}{400}\vskip4ex\refstepcounter{table}%
  {\noindent\raggedright\textbf{\tablename~\thetable.} #1\par}\nobreak\vskip1ex}
\newenvironment{semtable}
  {\par\small\parindent=0pt\parskip=.45ex\leftskip=0pt\rightskip=0pt plus.5\linewidth\parfillskip=0pt plus1fil
   \relpenalty=600\binoppenalty=700\linepenalty=100\tolerance=10000\hbadness=10000\interlinepenalty=500
   \clubpenalty=10000\widowpenalty=10000
   \thickmuskip=5mu\medmuskip=4mu\hrule height.8pt\nobreak}
  {\par\nobreak\vskip1.2ex\hrule height.8pt}
\newcommand{\semheading}[1]{\par\ifdim\prevdepth>-1000pt\semroom{3\baselineskip}{200}\fi\vskip1.2ex{\bfseries #1\par}\nobreak}
\newcommand{\semnote}[1]{\par\nobreak{\footnotesize\leftskip=3em\strut#1\par}}
\newcommand{\semline}[1]{\par\hangindent=3em\hskip1em$#1$\par}
\newcommand{\semstep}[2]{\par{\hangindent=4.3em\hskip3em${'$'}{}=#1$\semaside{#2}\par}}
\newcommand{\semaside}[1]{\unskip\nobreak\hfil\penalty50\hskip2em\hbox{}\nobreak\hfill
  \sbox0{\footnotesize #1}\ifdim\wd0<.7\linewidth\usebox0\else{\footnotesize #1}\fi}
% \semrows sets its rows twice: first to find the widest left side within the given share of the line.
\newcommand{\semrow}[3]{\par\sbox0{$#1$}%
  \ifdim\wd0>\semleft \semline{#1}\nobreak\fi
  \hangindent=\dimexpr\semleft+\semhang\relax\hskip1em
  \makebox[\semleft][l]{\ifdim\wd0>\semleft\else\usebox0\fi}$\;\;#2\;\;#3$\par}
\newcommand{\semrows}[2]{\semleft=1em
  {\renewcommand{\semnote}[1]{}\renewcommand{\semline}[1]{}\renewcommand{\semrow}[3]{\sbox0{$##1$}%
   \ifdim\wd0>\semleft\ifdim\wd0<#1\linewidth\global\semleft=\wd0\fi\fi}#2}#2}
\newcommand{\semequals}{\penalty10\;=\;}
\newcommand{\semfor}[1]{$\semaside{for $#1$}$\relax}
\newcommand{\semcell}[2]{\parbox[t]{#1\linewidth}{\raggedright\strut$\relax#2$\strut}}
\newcommand{\semoperator}[4]{\par\hbox to\linewidth{\hskip1em
  \semcell{.28}{#1}\hfil\semcell{.16}{#2}\hfil\semcell{.15}{#3}\hfil\semcell{.34}{#4}}\vskip.2ex}`;

const sourceWidth = 120;

/** TeX reads a line at a time, into a buffer of fixed size. */
function folded(line: string): string {
  const lines = [''];
  for (const word of line.split(/(?<!\\) +/)) {
    const current = lines[lines.length - 1];
    if (current !== '' && current.length + word.length >= sourceWidth) lines.push(`    ${word}`);
    else lines[lines.length - 1] = current === '' ? word : `${current} ${word}`;
  }
  return lines.join('\n');
}

export interface Table {
  readonly caption: string;
  readonly lines: readonly string[];
}

export function macro(name: string, ...parts: string[]): string {
  return `\\${name}${parts.map((part) => `{${part}}`).join('')}`;
}

/** TeX cannot measure a box that is metres wide. */
export const measurable = (formula: string): boolean => formula.length < 1500;

export function row(left: string, sign: string, right: string): string {
  return measurable(left) ? macro('semrow', left, sign, right) : macro('semline', `${left} ${sign} ${right}`);
}

/** TeX holds a macro's argument in a memory of fixed size. */
const rowsAtOnce = 100;

/** Rows and notes whose right sides start in one column. */
export function aligned(lines: readonly string[]): string[] {
  // Right sides that run over several lines need the room more than the widest left side does.
  const share = lines.join('').length > 500 * lines.length ? '.25' : '.48';
  return range(Math.ceil(lines.length / rowsAtOnce)).flatMap((i) => [
    `\\semrows{${share}}{%`,
    ...lines.slice(i * rowsAtOnce, (i + 1) * rowsAtOnce).map((line) => `${line}%`),
    '}',
  ]);
}

export function document(tables: readonly Table[]): string {
  const body = tables.map(({ caption, lines }) =>
    [macro('semcaption', caption), '\\begin{semtable}', ...lines, '\\end{semtable}'].map(folded).join('\n'),
  );
  return String.raw`% Made by semimp. To use a table elsewhere, copy the macros once, and then its semtable.
\documentclass{article}
\usepackage[a4paper,margin=25mm]{geometry}
\raggedbottom

% ---- begin semimp macros
${macros}
% ---- end semimp macros

\begin{document}

${body.join('\n\n')}

\end{document}
`;
}
