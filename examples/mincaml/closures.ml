(* Functions that make functions, and one that keeps a count. *)
let rec compose f g = let rec both x = f (g x) in both in
let rec adder n = let rec add x = x + n in add in
let rec counter start =
  let cell = Array.make 1 start in
  let rec next u = cell.(0) <- cell.(0) + 1; cell.(0) in
  next in
let rec line n = print_int n; print_newline () in
line ((compose (adder 40) (adder 1)) 1);
let next = counter 10 in
line (next ());
line (next ())
