// Each log depends on the type of what is stored, also through `storeAll`.
logNumber@advice around {store} (n :: Int) = print "number "; println (show n); proceed n in
logText@advice around {store} (text :: [Char]) = print "text "; println text; proceed text in

// Only a payment during a checkout. The analysis decides this guard at both calls.
audit@advice around {pay + cflowbelow(checkout)} (price) = println "audited"; proceed price in

store x = x in
storeAll xs = if null xs then [] else store (head xs) : storeAll (tail xs) in
pay price = price + 1 in
checkout price = pay price in
(storeAll [1, 2], storeAll ["tea"], storeAll [True], checkout 10, pay 20)
