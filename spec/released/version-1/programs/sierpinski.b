Sierpinski's triangle; a substitute for the Mandelbrot set
It is Pascal's triangle modulo 2; each entry has a record of five cells: mark / bit / carry / two spares
The unmarked record at the end holds the number of rows left

>>>>>+>+>>>>>>>++++[-<<++++>>]                  one entry and 16 rows
<<[-<<<<<<[<<<<<]>>>>>                          back to the first entry
[>>>>++++[-<++++++++>]<<<[->>+++>+<<<]>>.[-]    print a space or a hash
>[-<<<+>>>>>>+<<<]                              carry the bit to the next entry
<<[->+<<[->>-<<]>>[-<<+>>]<]>>>]                add the carry modulo 2
>[->>>>>+<<<<<]>[-<+>]<<+>>>++++++++++.[-]>>>]  a new entry and a new line
