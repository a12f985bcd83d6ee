repeat 3 times s := s + 2; i := 1; for i to 4 do t := t + i div 2
