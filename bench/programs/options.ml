(* The price of an option on a binomial tree, in continuation-passing style. *)
let rec price payoff spot depth k =
  if depth = 0 then k (payoff spot) else
  let rec rose up =
    let rec fell down = k (0.999 *. (0.52 *. up +. 0.48 *. down)) in
    price payoff (spot *. 0.97) (depth - 1) fell in
  price payoff (spot *. 1.03) (depth - 1) rose in
let rec call strike = let rec payoff spot = if spot > strike then spot -. strike else 0.0 in payoff in
let rec finish value = value in
let rec strikes i sum =
  if i = 0 then sum else strikes (i - 1) (sum +. price (call (80.0 +. float_of_int i)) 100.0 21 finish) in
print_int (truncate (strikes 40 0.0 *. 1000000.0)); print_newline ()
