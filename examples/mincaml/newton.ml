(* The square root of 2 to six places, and the number of steps that it takes. *)
let rec root x guess steps =
  if abs_float (guess *. guess -. x) < 1e-12 then (guess, steps)
  else root x ((guess +. x /. guess) /. 2.0) (steps + 1) in
let (r, steps) = root 2.0 1.0 0 in
print_int (truncate (r *. 1e6));
print_newline ();
print_int steps;
print_newline ()
