//go:build js && wasm

// Playground is the engine of the playground's page, and runs in a web worker.
// It gives web/worker.js the functions start and stop, and replies through post.
// The program in pack puts it into one HTML file with the page in web.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"
	"time"

	"github.com/cegio/cegio/internal/show/playground"
)

// pulse is the time between reports of progress.
const pulse = 100 * time.Millisecond

func main() {
	var session playground.Session
	stop := func() {}
	js.Global().Set("start", js.FuncOf(func(_ js.Value, args []js.Value) any {
		ctx, cancel := context.WithCancel(context.Background())
		stop = cancel
		go func(request string) {
			defer cancel()
			post(serve(ctx, &session, request))
		}(args[0].String())
		return nil
	}))
	js.Global().Set("stop", js.FuncOf(func(js.Value, []js.Value) any {
		stop()
		return nil
	}))
	select {}
}

func serve(ctx context.Context, session *playground.Session, text string) playground.Reply {
	var request playground.Request
	if err := json.Unmarshal([]byte(text), &request); err != nil {
		return failure(err)
	}
	last := time.Now()
	return session.Do(ctx, request, func(p playground.Progress) {
		if time.Since(last) >= pulse {
			post(playground.Reply{Progress: &p})
			// The worker has one thread, and hears Stop only while every goroutine waits.
			time.Sleep(2 * time.Millisecond)
			last = time.Now()
		}
	})
}

func failure(err error) playground.Reply {
	return playground.Reply{Fault: &playground.Fault{Message: err.Error()}}
}

func post(reply playground.Reply) {
	if text, err := json.Marshal(reply); err != nil {
		post(failure(err))
	} else {
		js.Global().Call("post", string(text))
	}
}
