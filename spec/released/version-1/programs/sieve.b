The primes below 60 by an incremental sieve
Each prime has a record of six cells: mark / prime / countdown to its next multiple / two spares / flag
An unmarked record at the end holds the candidate and the number of rounds left

>>>>>>>+>>+++++++[-<++++++++>]<++                           candidate 1 and 58 rounds
[-<+<<<<<<<[<<<<<<]>>>>>>                                   next candidate; back to the first record
[>>->+<[>-]>[-<<[->+>+<<]>>[-<<+>>]>>[-]+<]                 at a multiple: reload and raise the flag
>[->>>>>>+<<<<<<]>]                                         carry the flag to the next record
+>>>>>[-<<<<<->>>>>]                                        mark the last record unless the flag is up
<<<<<[>>[->>>>>>+<<<<<<]<[->+>+>>>>+>>+<<<<<<<<]>>[-<<+>>]  a prime: copy the candidate onward
>>>>>>>++++++++++<[->->+<[>-]>[-<++++++++++>>>+<]<<<]       count the tens
>>>>[>++++++[-<++++++++>]<.[-]]                             print them if there are any
<<+++++++[-<<++++++++>>]<<++>[-<->]<.[-]++++++++++.[-]      print the ones and a new line
<<<]>>]                                                     the next record is now the last
