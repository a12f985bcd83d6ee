(* Simpson's rule over functions that are made from others, and a double integral by nesting it. *)
let rec simpson f a b n =
  let h = (b -. a) /. float_of_int n in
  let rec sum i total =
    if i = n then total else
    let x = a +. float_of_int i *. h in
    sum (i + 1) (total +. f x +. 4.0 *. f (x +. 0.5 *. h) +. f (x +. h)) in
  sum 0 0.0 *. h /. 6.0 in
let rec compose f g = let rec both x = f (g x) in both in
let rec derivative f = let rec slope x = (f (x +. 0.0001) -. f (x -. 0.0001)) /. 0.0002 in slope in
let rec cubic x = x *. x *. x -. 2.0 *. x in
let rec arc x = sqrt (1.0 +. x *. x) in
let rec section y =
  let rec height x = arc (x *. y) in
  simpson height 0.0 1.0 4000 in
let length = simpson (compose arc (derivative cubic)) 0.0 2.0 20000000 in
let volume = simpson section 0.0 1.0 3000 in
print_int (truncate (length *. 1000000.0)); print_newline ();
print_int (truncate (volume *. 1000000.0)); print_newline ()
