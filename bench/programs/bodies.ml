(* Five bodies under gravity. Each is an array of its position, its velocity and its mass. *)
let n = 5 in
let bodies = Array.make n (Array.make 0 0.0) in
let rec place i =
  if i = n then () else
  let body = Array.make 7 0.0 in
  let r = float_of_int i in
  body.(0) <- 4.0 *. r; body.(2) <- 0.1 *. r;
  body.(4) <- (if i = 0 then 0.0 else sqrt (10.0 /. r));
  body.(6) <- (if i = 0 then 40.0 else 0.01 /. r);
  bodies.(i) <- body;
  place (i + 1) in
let rec attract a b dt =
  let dx = a.(0) -. b.(0) in
  let dy = a.(1) -. b.(1) in
  let dz = a.(2) -. b.(2) in
  let squared = dx *. dx +. dy *. dy +. dz *. dz in
  let pull = dt /. (squared *. sqrt squared) in
  a.(3) <- a.(3) -. dx *. b.(6) *. pull; a.(4) <- a.(4) -. dy *. b.(6) *. pull; a.(5) <- a.(5) -. dz *. b.(6) *. pull;
  b.(3) <- b.(3) +. dx *. a.(6) *. pull; b.(4) <- b.(4) +. dy *. a.(6) *. pull; b.(5) <- b.(5) +. dz *. a.(6) *. pull in
let rec advance dt =
  let rec pairs i j =
    if i = n then () else
    if j = n then pairs (i + 1) (i + 2) else (attract bodies.(i) bodies.(j) dt; pairs i (j + 1)) in
  let rec move i =
    if i = n then () else
    let b = bodies.(i) in
    b.(0) <- b.(0) +. dt *. b.(3); b.(1) <- b.(1) +. dt *. b.(4); b.(2) <- b.(2) +. dt *. b.(5);
    move (i + 1) in
  pairs 0 1; move 0 in
let rec steps k = if k = 0 then () else (advance 0.001; steps (k - 1)) in
place 0; steps 10000000;
print_int (truncate (bodies.(1).(0) *. 1000000.0)); print_newline ()
